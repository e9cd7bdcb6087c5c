package dev.ringpool.checks.schedules;

import dev.ringpool.checks.jvm.Source;
import java.nio.file.Path;

/**
 * How long the workers take their tasks to be. They use their rings only after far more short tasks than a scenario
 * has, so under Fray their estimate asks here first. It is only a hint, and the pool must be right with any verdict.
 * Each schedule starts with a random one.
 */
public enum TaskLength {
    MEASURED,
    /** Nested tasks go to rings, and thieves take one at a time. */
    SHORT,
    /** Thieves take half a ring. */
    TINY;

    /** Plain, so that it adds no step to a schedule. Fray runs one thread at a time. */
    private static int assumed;

    /** Call before the pool is built. */
    @SuppressWarnings("EnumOrdinal") // The constants are in order.
    void assume() {
        assumed = ordinal();
    }

    /** Tells whether tasks count as this short, whatever has been measured. */
    @SuppressWarnings("EnumOrdinal")
    public boolean isAssumed() {
        return assumed >= ordinal();
    }

    static Path compileEstimate() {
        return askFirst(askFirst(Source.of("TaskLengthEstimate"), "areShort", SHORT), "areTiny", TINY)
                .compile();
    }

    private static Source askFirst(Source estimate, String method, TaskLength length) {
        String opening = "boolean " + method + "() {";
        return estimate.replace(
                "TaskLength",
                opening,
                opening + " if (" + TaskLength.class.getName() + "." + length + ".isAssumed()) return true;");
    }
}
