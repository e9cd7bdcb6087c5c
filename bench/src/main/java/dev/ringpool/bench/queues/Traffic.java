package dev.ringpool.bench.queues;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Workload;
import java.util.Locale;
import java.util.Set;

/** The ways in which items are sent. Each is a contest of its own, so that like is compared with like. */
public enum Traffic {
    MPMC("offer and poll, among queues for any number of threads"),
    BATCH("each queue's own batch calls, 64 items at a time"),
    BLOCKING("put and take, among blocking queues"),
    SPMC("offer and poll, among queues for one producer"),
    SPSC("offer and poll, among queues for one producer and one consumer");

    private final String description;

    Traffic(String description) {
        this.description = description;
    }

    /** The traffic that the named workload sends. */
    public static Traffic of(String workload) {
        return valueOf(workload.toUpperCase(Locale.ROOT));
    }

    /** This traffic as something the tool can list and plan. */
    public Workload workload() {
        return new QueueWorkload(name().toLowerCase(Locale.ROOT), description);
    }

    /** Whether this contest is held at the given shape. */
    public boolean allows(long producers, long consumers) {
        return switch (this) {
            case SPSC -> producers == 1 && consumers == 1;
            case SPMC -> producers == 1;
            case MPMC, BATCH, BLOCKING -> true;
        };
    }

    private record QueueWorkload(String name, String description) implements Workload {
        @Override
        public String counts() {
            return "items";
        }

        @Override
        public Set<Knob> knobs() {
            return Set.of(Knob.PRODUCERS, Knob.CONSUMERS, Knob.CAPACITY);
        }
    }
}
