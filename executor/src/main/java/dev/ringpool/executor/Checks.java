package dev.ringpool.executor;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Refuses a bad argument with a message that names it, its value and the rule. */
final class Checks {
    private Checks() {}

    static <T> T notNull(String name, @Nullable T value) {
        if (value == null) {
            throw new NullPointerException(name + " must not be null.");
        }
        return value;
    }

    static int between(String name, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(
                    name + " is " + value + ", but must be between " + least + " and " + most + ".");
        }
        return value;
    }

    /** Converts to nanoseconds. A duration too long for that becomes {@code Long.MAX_VALUE}, which means no limit. */
    static long nanos(String name, Duration duration) {
        return TimeUnit.NANOSECONDS.convert(notNull(name, duration));
    }

    static long positiveNanos(String name, Duration duration) {
        long nanos = nanos(name, duration);
        if (nanos <= 0) {
            throw new IllegalArgumentException(name + " is " + duration + ", but must be more than zero.");
        }
        return nanos;
    }

    static long positiveNanos(String name, long amount, TimeUnit unit) {
        if (amount <= 0) {
            throw new IllegalArgumentException(name + " is " + amount + " " + unit + ", but must be more than zero.");
        }
        return unit.toNanos(amount);
    }
}
