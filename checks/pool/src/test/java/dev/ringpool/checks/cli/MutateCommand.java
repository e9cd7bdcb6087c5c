package dev.ringpool.checks.cli;

import dev.ringpool.checks.mutations.Mutation;
import dev.ringpool.checks.mutations.Mutations;
import dev.ringpool.checks.schedules.FrayJvm;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "mutate",
        description = "Breaks a copy of the code in one way at a time, and expects a check to notice.")
final class MutateCommand extends Subcommand {
    @Parameters(paramLabel = "MUTATION", description = "The mutations to try; none means all.")
    List<String> names = List.of();

    @Override
    public Integer call() throws InterruptedException {
        List<Mutation> mutations = lookUp(() -> Mutations.named(names));
        require(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
        int caught = 0;
        for (Mutation mutation : mutations) {
            try {
                String finding = mutation.requireCaught();
                System.out.println("caught      " + mutation + "\n    " + finding);
                caught++;
            } catch (AssertionError | IllegalStateException e) {
                System.out.println("NOT CAUGHT  " + mutation + "\n    " + e.getMessage());
            }
        }
        System.out.println(caught + " of " + mutations.size() + " mutations were caught.");
        return caught == mutations.size() ? 0 : 1;
    }
}
