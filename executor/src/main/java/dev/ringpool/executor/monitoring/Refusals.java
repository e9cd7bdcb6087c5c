package dev.ringpool.executor.monitoring;

import java.util.concurrent.atomic.LongAdder;

/** Counts the tasks that were never queued, and records them and the evicted ones as events. */
public final class Refusals {
    /** What became of a refused task. */
    public enum Outcome {
        SHUT_DOWN("shut down"),
        REFUSED("refused"),
        RAN_ON_CALLER("ran on caller"),
        DISCARDED("discarded"),
        HANDED_TO_HANDLER("handler"),
        EVICTED("evicted");

        /** As a recording shows it. */
        final String text;

        Outcome(String text) {
            this.text = text;
        }
    }

    private final Flight flight;
    private final LongAdder rejected = new LongAdder();

    public Refusals(Flight flight) {
        this.flight = flight;
    }

    /** Notes that a submit has found no room, whatever comes of that. */
    public void metFullQueue() {
        flight.saturated("queue full");
    }

    public void add(Outcome outcome, int tasks) {
        // An evicted task was queued, and the scheduler counts it as removed.
        if (outcome != Outcome.EVICTED) {
            rejected.add(tasks);
        }
        flight.rejected(outcome, tasks, this);
    }

    public long rejected() {
        return rejected.sum();
    }
}
