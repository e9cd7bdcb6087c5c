package dev.ringpool.checks.cli;

import dev.ringpool.checks.schedules.Explorer;
import dev.ringpool.checks.schedules.FrayJvm;
import dev.ringpool.checks.schedules.Scenario;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "schedules",
        description = "Runs scenarios under Fray's controlled schedules.",
        showDefaultValues = true)
final class SchedulesCommand extends Subcommand {
    @Option(names = "--seed", description = "Selects the schedules.")
    long seed = 1;

    @Option(names = "--schedules", description = "How many to try for each scenario.")
    int schedules = 1_000;

    @Option(names = "--ring-slots", description = "The size of each queue's first ring, from 1 to 4.")
    int ringSlots = 2;

    @Parameters(paramLabel = "SCENARIO", description = "The scenarios to run; none means all.")
    List<String> names = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        requireBetween("--schedules", schedules, 1, Integer.MAX_VALUE / 2);
        requireBetween("--ring-slots", ringSlots, 1, 4);
        List<Scenario> scenarios = lookUp(() -> Scenario.named(names));
        require(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
        return FrayJvm.withRingSlots(ringSlots).show(Explorer.class, Explorer.arguments(seed, schedules, scenarios));
    }
}
