package dev.ringpool.checks.cli;

import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the commands share: refusing a bad argument. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    final void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    final void requireBetween(String option, long value, long least, long most) {
        require(
                least <= value && value <= most,
                option + " is " + value + ", but must be between " + least + " and " + most + ".");
    }

    /** Returns what a look-up by name finds, and turns its refusal into a usage error. */
    final <T> T lookUp(Supplier<T> byName) {
        try {
            return byName.get();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }
}
