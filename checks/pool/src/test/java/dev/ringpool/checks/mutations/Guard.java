package dev.ringpool.checks.mutations;

import dev.ringpool.checks.faults.StackOverflowProbe;
import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.jvm.Outcome;
import dev.ringpool.checks.schedules.Explorer;
import dev.ringpool.checks.schedules.FrayJvm;
import dev.ringpool.checks.schedules.Scenario;
import dev.ringpool.checks.soak.Soak;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A named check that has to notice a mutation. */
public record Guard(String name, Run run) {
    /** Runs the check with the classes in a directory in place of the real ones. */
    interface Run {
        Outcome with(Path classes) throws InterruptedException;
    }

    /** The search stops at the first fault, as a rule within some hundred. The rest is for a race that an edit has moved. */
    private static final int SCHEDULES = 3_000;

    static Guard scenario(String name) {
        List<Scenario> scenario = Scenario.named(List.of(name));
        return new Guard(
                name,
                classes -> FrayJvm.withRingSlots(2)
                        .classesFirst(classes)
                        .limit(Duration.ofMinutes(5))
                        .run(Explorer.class, Explorer.arguments(1, SCHEDULES, scenario)));
    }

    static Guard soak() {
        return new Guard(
                "soak", classes -> tinyRings(classes).run(Soak.class, Soak.arguments(1, Duration.ofSeconds(20), 1, 6)));
    }

    static Guard stackOverflow() {
        return new Guard(
                "StackOverflowProbe",
                classes -> tinyRings(classes).options("-Xint").run(StackOverflowProbe.class, "warm"));
    }

    private static Jvm tinyRings(Path classes) {
        return new Jvm().classesFirst(classes).options("-D" + Jvm.RING_SLOTS + "=1");
    }

    String findFault(Path classes, String mutation) throws InterruptedException {
        Outcome outcome = run.with(classes);
        if (outcome.exitCode() == 0) {
            throw new AssertionError("Mutation " + mutation + " survived " + name + ".");
        }
        if (outcome.exitCode() != Outcome.FAULT_FOUND) {
            outcome.requireSuccess();
        }
        return outcome.output()
                .lines()
                .filter(line -> line.startsWith("FAILED "))
                .findFirst()
                .orElseThrow();
    }
}
