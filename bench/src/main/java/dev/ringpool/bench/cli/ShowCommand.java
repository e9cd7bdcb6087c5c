package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.suites.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench/run show}. */
@Command(name = "show", description = "Print saved results, and write them in any other form.")
final class ShowCommand extends Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Saved results. Several from one machine and JDK are merged; a later file's case replaces an earlier one's.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--workloads", split = ",", paramLabel = "NAME", description = "Keep only these workloads.")
    private List<String> workloads = new ArrayList<>();

    @Mixin
    private OutputOptions outputs = new OutputOptions();

    @Override
    public Integer call() {
        Results results = keepChosen(
                files.stream().map(ResultFile::read).reduce(Results::merge).orElseThrow());
        outputs.check(files);
        Terminal.printHeading(out(), results);
        Terminal.printTables(out(), results, 0);
        outputs.write(results).forEach(file -> err().println("Wrote " + file));
        return 0;
    }

    private Results keepChosen(Results results) {
        if (workloads.isEmpty()) {
            return results;
        }
        List<String> saved = results.rows().stream()
                .map(row -> row.benchmark().workload())
                .distinct()
                .toList();
        List<Row> rows = new ArrayList<>();
        for (String workload : new LinkedHashSet<>(workloads)) {
            if (!saved.contains(workload)) {
                throw new BadInputException("The results have no workload \"" + workload + "\". Nearest: "
                        + Spelling.nearest(workload, saved) + ".");
            }
            results.rows().stream()
                    .filter(row -> row.benchmark().workload().equals(workload))
                    .forEach(rows::add);
        }
        return results.withRows(rows, results.complete());
    }
}
