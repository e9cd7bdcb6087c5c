package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.report.Listing;
import dev.ringpool.bench.suites.PoolSuite;
import dev.ringpool.bench.suites.QueueSuite;
import dev.ringpool.bench.suites.Suite;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bench/run list}. */
@Command(name = "list", description = "Explain every workload, contender and group.")
final class ListCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "SUITE", description = "pools or queues (default: both).")
    private @Nullable String only;

    @Mixin
    private JarOption userJars = new JarOption();

    @Override
    public Integer call() {
        List<Suite> suites = Stream.of(new PoolSuite(userJars.jars()), new QueueSuite())
                .filter(suite -> only == null || suite.name().equals(only))
                .toList();
        if (suites.isEmpty()) {
            throw new BadInputException(
                    "Unknown suite \"" + only + "\". It is " + PoolSuite.NAME + " or " + QueueSuite.NAME + ".");
        }
        suites.forEach(suite -> Listing.of(suite).forEach(table -> out().println(table.toText())));
        return 0;
    }
}
