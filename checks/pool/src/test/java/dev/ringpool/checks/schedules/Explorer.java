package dev.ringpool.checks.schedules;

import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.jvm.Outcome;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import kotlin.Unit;
import org.pastalab.fray.core.TestRunner;
import org.pastalab.fray.core.command.Configuration;
import org.pastalab.fray.core.command.ExecutionInfo;
import org.pastalab.fray.core.command.LambdaExecutor;
import org.pastalab.fray.core.command.NetworkDelegateType;
import org.pastalab.fray.core.command.SystemTimeDelegateType;
import org.pastalab.fray.core.observers.TimelineCoverageType;
import org.pastalab.fray.core.randomness.ControlledRandom;
import org.pastalab.fray.core.randomness.Randomness;
import org.pastalab.fray.core.randomness.RandomnessProvider;
import org.pastalab.fray.core.scheduler.PCTScheduler;
import org.pastalab.fray.core.scheduler.POSScheduler;
import org.pastalab.fray.core.scheduler.Scheduler;
import org.pastalab.fray.rmi.TestStatusObserver;

/** Runs in a {@link FrayJvm}, and takes each scenario through many schedules. The first fault ends the JVM. */
public final class Explorer {
    /**
     * One way to search. The clock is virtual and moves on by {@code stepNanos} at each step: with short steps workers
     * spin and take batches, and with long ones they park at once.
     */
    private record Search(boolean byPriorityChanges, long stepNanos, boolean plainAccesses) {}

    private static final List<Search> SEARCHES = List.of(
            new Search(false, 20_000, false),
            new Search(false, 1_000, false),
            new Search(true, 1_000, false),
            new Search(false, 500, true));

    private static final int PRIORITY_CHANGES = 3;

    /** The searches share this many schedules at a time, so a fault that only the last can find shows early. */
    private static final int ROUND = 100;

    /** Longer than any scenario takes on the virtual clock. */
    private static final long RUN_MILLIS = 10_000;

    private static long runs;

    /** The schedules of the current scenario that have run to their end. */
    private static int passed;

    private Explorer() {}

    public static String[] arguments(long seed, int schedules, List<Scenario> scenarios) {
        List<String> arguments = new ArrayList<>(List.of(Long.toString(seed), Integer.toString(schedules)));
        scenarios.forEach(scenario -> arguments.add(scenario.name()));
        return arguments.toArray(String[]::new);
    }

    /** Takes a seed, the number of schedules for each scenario, and the scenarios' names; none means all. */
    public static void main(String[] arguments) {
        long seed = Long.parseLong(arguments[0]);
        int schedules = Integer.parseInt(arguments[1]);
        List<String> names = Arrays.asList(arguments).subList(2, arguments.length);
        Path report = Jvm.buildDirectory()
                .resolve("fray-reports/" + ProcessHandle.current().pid());
        // Fray draws a progress screen there.
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        for (Scenario scenario : Scenario.named(names)) {
            String context = scenario.name() + " (--seed " + seed + " --schedules " + schedules + " --ring-slots "
                    + Integer.getInteger(Jvm.RING_SLOTS) + ")";
            Random random = new Random(seed ^ scenario.name().hashCode());
            long start = System.nanoTime();
            passed = 0;
            for (int left = schedules; left > 0; left -= ROUND) {
                for (int i = 0; i < SEARCHES.size(); i++) {
                    int share = (Math.min(left, ROUND) + i) / SEARCHES.size();
                    explore(scenario, context, SEARCHES.get(i), share, random, report);
                }
            }
            System.err.println(scenario.name() + ": " + passed + " schedules passed in "
                    + (System.nanoTime() - start) / 1_000_000 + " ms");
        }
    }

    /** Fray winds its clock back for each run, and the pool's timers keep their origin from the first. */
    private static void resumeClock() {
        Steps.task(() -> Thread.sleep(++runs * RUN_MILLIS)).run();
    }

    private static void explore(
            Scenario scenario, String context, Search search, int schedules, Random random, Path report) {
        LambdaExecutor body = new LambdaExecutor(() -> {
            resumeClock();
            scenario.run();
            passed++;
            return Unit.INSTANCE;
        });
        RandomnessProvider seeded = () -> {
            Steps.reseed(random.nextLong());
            return new ControlledRandom(new ArrayList<>(), new ArrayList<>(), new Random(random.nextLong()));
        };
        Randomness first = seeded.getRandomness();
        Scheduler strategy =
                search.byPriorityChanges() ? new PCTScheduler(first, PRIORITY_CHANGES, 0) : new POSScheduler(first);
        Configuration configuration = new Configuration(
                new ExecutionInfo(body, false, search.plainAccesses() || scenario.needsPlainAccesses(), -1),
                report,
                schedules,
                /* timeout= */ Integer.MAX_VALUE,
                new FairScheduler(strategy, first),
                seeded,
                /* fullSchedule= */ false,
                /* exploreMode= */ false,
                /* noExitWhenBugFound= */ true,
                /* isReplay= */ false,
                /* noFray= */ false,
                /* dummyRun= */ false,
                NetworkDelegateType.NONE,
                SystemTimeDelegateType.MOCK,
                search.stepNanos(),
                /* ignoreTimedBlock= */ false,
                /* sleepAsYield= */ false,
                /* resetClassLoader= */ false,
                /* redirectStdout= */ false,
                /* abortThreadExecutionAfterMainExit= */ false,
                /* resolveRacingOperationStackTraceHash= */ false,
                TimelineCoverageType.NONE);
        configuration.getTestStatusObservers().add(new TestStatusObserver() {
            @Override
            public void onExecutionStart() {}

            @Override
            public void saveToReportFolder(Path folder) {}

            @Override
            public void onExecutionDone(Throwable fault) {}

            @Override
            public void onReportError(Throwable fault) {
                Outcome.haltWith(context + " after " + passed + " schedules, in " + search, fault);
            }
        });
        Throwable fault = new TestRunner(configuration).run();
        if (fault != null) {
            throw new IllegalStateException("Fray itself failed in " + context, fault);
        }
    }
}
