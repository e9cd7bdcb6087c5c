package dev.ringpool.executor.monitoring;

import java.util.concurrent.atomic.LongAdder;

/** Counts and records the tasks that no worker gets to count: those never queued, and those taken out again. */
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
    private final LongAdder removed = new LongAdder();

    public Refusals(Flight flight) {
        this.flight = flight;
    }

    /** Notes that a submit has found no room, whatever comes of that. */
    public void metFullQueue() {
        flight.saturated("queue full");
    }

    public void add(Outcome outcome, int tasks) {
        (outcome == Outcome.EVICTED ? removed : rejected).add(tasks);
        flight.rejected(outcome, tasks, this);
    }

    /** Notes the tasks that shutdownNow took out of the queues. */
    public void drained(int tasks) {
        removed.add(tasks);
    }

    public long rejected() {
        return rejected.sum();
    }

    public long removed() {
        return removed.sum();
    }
}
