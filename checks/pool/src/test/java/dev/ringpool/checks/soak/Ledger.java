package dev.ringpool.checks.soak;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** One cell for each task of a round. Every cell must end with exactly one entry. */
@SuppressWarnings("EnumOrdinal") // A map lookup for each task would slow the run.
final class Ledger {
    /** What became of a task. Each has five bits of the cell, so a second entry of any kind shows. */
    enum Fate {
        RAN,
        CANCELLED,
        RETURNED,
        REFUSED,
        /** Its parent never ran, so it was never submitted. */
        UNBORN;

        private final int mark = 1 << (5 * ordinal());
    }

    private static final Fate[] FATES = Fate.values();

    private final AtomicIntegerArray cells;

    Ledger(int tasks) {
        cells = new AtomicIntegerArray(tasks);
    }

    void enter(int task, Fate fate) {
        cells.getAndAdd(task, fate.mark);
    }

    boolean isBlank(int task) {
        return cells.get(task) == 0;
    }

    /** Adds the count of each fate to the totals, or throws for the first task that has not exactly one. */
    void audit(long[] totals) {
        for (int task = 0; task < cells.length(); task++) {
            totals[fateOf(task).ordinal()]++;
        }
    }

    static long total(long[] totals, Fate fate) {
        return totals[fate.ordinal()];
    }

    private Fate fateOf(int task) {
        int cell = cells.get(task);
        for (Fate fate : FATES) {
            if (cell == fate.mark) {
                return fate;
            }
        }
        String entries = Arrays.stream(FATES)
                .map(fate -> fate + " " + cell / fate.mark % 32)
                .toList()
                .toString();
        throw new AssertionError("Task " + task + " is not accounted for exactly once: " + entries);
    }
}
