package dev.ringpool.checks.cli;

import dev.ringpool.checks.swap.Differential;
import dev.ringpool.checks.swap.PoolKind;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "swap",
        description = "Runs random programs that finish on a fixed pool, there and on RingPool.",
        showDefaultValues = true)
final class SwapCommand extends Subcommand {
    @Option(names = "--seed", description = "Selects the first program. Each further one has the next seed.")
    long seed = 1;

    @Option(names = "--count", description = "How many programs to run.")
    int count = 500;

    @Option(names = "--pool", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<PoolKind> pools = List.of(PoolKind.values());

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        requireBetween("--count", count, 1, 1_000_000);
        PrintWriter out = spec.commandLine().getOut();
        int exitCode = 0;
        for (PoolKind kind : pools) {
            Differential.Report report = Differential.run(kind, seed, count);
            for (String fault : report.faults()) {
                out.println(fault + "\n");
                exitCode = 1;
            }
            out.println(report.summary());
        }
        return exitCode;
    }
}
