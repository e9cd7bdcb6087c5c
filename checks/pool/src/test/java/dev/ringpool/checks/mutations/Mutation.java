package dev.ringpool.checks.mutations;

import dev.ringpool.checks.jvm.Source;

/** One deliberate fault: in the class of that simple name, the code {@code original} becomes {@code broken}. */
public record Mutation(String name, String className, String original, String broken, Guard guard) {
    /** Returns the broken source, or throws unless the original code is there exactly once. */
    Source apply() {
        return Source.of(className).replace("Mutation " + name, original, broken);
    }

    /** Returns the guard's finding, or throws if it has none. A crash or a hang of the guard is not a finding. */
    public String requireCaught() throws InterruptedException {
        return guard.findFault(apply().compile(), name);
    }

    @Override
    public String toString() {
        return name;
    }
}
