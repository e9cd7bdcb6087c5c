package dev.ringpool.queues;

import java.util.function.BooleanSupplier;

/** One race between a thread that enlists with the real {@link Sleepers} and a thread that makes its condition true. */
final class WakeRace {
    private static final int PARKING_ROUND = 1_000;

    private final Sleepers sleepers;

    /** Written by the sleeper. Enlisting is the slower side, so without this the waker would always be far ahead. */
    private volatile boolean sleeperStarted;

    /** Written by the waker. */
    private volatile boolean wakerDone;

    private boolean changeSeen;

    WakeRace(BooleanSupplier condition) {
        sleepers = new Sleepers(() -> {
            changeSeen = condition.getAsBoolean();
            // Stays on the list for as long as a parked thread would, but never parks, so a lost wake-up cannot hang.
            while (!wakerDone) {
                Thread.onSpinWait();
            }
            return true;
        });
    }

    boolean sleeperSeesChange() {
        sleeperStarted = true;
        try {
            sleepers.await(PARKING_ROUND, Long.MAX_VALUE);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return changeSeen;
    }

    boolean wakerSeesSleeper(Runnable change) {
        while (!sleeperStarted) {
            Thread.onSpinWait();
        }
        change.run();
        boolean sleeperSeen = sleepers.wake(1);
        wakerDone = true;
        return sleeperSeen;
    }
}
