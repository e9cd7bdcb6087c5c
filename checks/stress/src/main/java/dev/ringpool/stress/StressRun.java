package dev.ringpool.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.ReportUtils;

/**
 * Runs jcstress with the given options, and fails in two more cases: when a test did not run, and when a weakened twin
 * did not break. A twin is a test whose name ends in {@code Twin}. It declares its broken outcome as
 * {@link Expect#ACCEPTABLE_INTERESTING}, and shows that the run was long enough to catch that kind of fault.
 */
public final class StressRun {
    private StressRun() {}

    public static void main(String[] arguments) throws Exception {
        Options options = new Options(arguments);
        if (!options.parse()) {
            System.exit(2);
        }
        JCStress jcstress = new JCStress(options);
        Set<String> notRun = new TreeSet<>(jcstress.getTests());
        if (notRun.isEmpty()) {
            throw new IllegalArgumentException(
                    "No test matches " + options.getTestFilter() + ". Widen jcstress.tests.");
        }
        // Throws if any test saw a forbidden outcome.
        jcstress.run();

        List<String> problems = new ArrayList<>();
        for (TestResult result : readResults(options.getResultFile())) {
            System.out.printf("%,15d samples  %s%n", result.getTotalCount(), result.getName());
            if (result.getTotalCount() > 0) {
                notRun.remove(result.getName());
            }
            if (result.getName().endsWith("Twin") && !result.grading().hasInteresting) {
                problems.add(result.getName() + " never broke. Run for longer, or on a quieter machine.");
            }
        }
        notRun.forEach(name -> problems.add(name + " did not run. It needs a core for each of its actors."));
        problems.forEach(System.err::println);
        System.exit(problems.isEmpty() ? 0 : 1);
    }

    private static List<TestResult> readResults(String file) throws Exception {
        InProcessCollector results = new InProcessCollector();
        DiskReadCollector reader = new DiskReadCollector(file, results);
        try {
            reader.dump();
        } finally {
            reader.close();
        }
        return ReportUtils.mergedByName(results.getTestResults());
    }
}
