package dev.ringpool.queues;

import java.util.concurrent.locks.LockSupport;

/** The ways a thread gives way to another. Callers count the rounds, so that waiting allocates nothing. */
final class Backoff {
    /** A few microseconds. A running thread needs nanoseconds for its step, so after this it must be off its core. */
    static final int SPIN_ROUNDS = 128;

    /** Enough for the scheduler to come round to a thread that is merely preempted. */
    private static final int YIELD_ROUNDS = 64;

    /** Sleeps double from a microsecond to a millisecond, at which a waiter costs under 1% of a core. */
    private static final long FIRST_SLEEP_NANOS = 1_000;

    private static final int SLEEP_DOUBLINGS = 10;

    /** Lets the winner of a CAS do a run of operations while the counter's line is in its cache. */
    private static final int FIRST_LOSS_SPINS = 16;

    /** Caps the pause after repeated losses at a few microseconds, which bounds what it adds to latency. */
    private static final int LOSS_DOUBLINGS = 4;

    /** Each turn of standing back is eight times the last: about 0.6, 5 and 40 microseconds. */
    static final int TURNS = 3;

    private static final int FIRST_TURN_SPINS = 32;

    /** A thread that takes a step at least every eight spins is using the counter for all it is worth. */
    private static final int SPINS_PER_RACING_STEP = 8;

    private Backoff() {}

    /** Resolves the classes that a wait names. At the first contention there may be no stack or heap left for that. */
    static void prepare() {
        Thread.onSpinWait();
        LockSupport.unpark(null);
    }

    /** Waits a little for another thread's next step: by spinning at first, then yielding, then sleeping. */
    static void awaitOther(int round) {
        if (round < SPIN_ROUNDS) {
            Thread.onSpinWait();
        } else if (round < SPIN_ROUNDS + YIELD_ROUNDS) {
            giveCoreAway();
        } else {
            sleep(FIRST_SLEEP_NANOS << Math.min(round - SPIN_ROUNDS - YIELD_ROUNDS, SLEEP_DOUBLINGS));
        }
    }

    /** Pauses after a lost CAS. Some other thread has made progress, so this never sleeps. */
    static void afterLoss(int losses, boolean yielding) {
        if (yielding) {
            giveCoreAway();
            return;
        }
        spin(FIRST_LOSS_SPINS << Math.min(losses, LOSS_DOUBLINGS));
    }

    /** Stays away from a counter that another thread is racing through, for longer with each turn. */
    static void standBack(int turn, boolean yielding) {
        if (yielding) {
            giveCoreAway();
        }
        spin(spinsOfTurn(turn));
    }

    /** Tells whether a thread that took this many steps during a turn is racing. */
    static boolean isRacing(int turn, long steps) {
        return steps >= spinsOfTurn(turn) / SPINS_PER_RACING_STEP;
    }

    private static int spinsOfTurn(int turn) {
        return FIRST_TURN_SPINS << (3 * turn);
    }

    private static void spin(int spins) {
        for (int left = spins; left > 0; left--) {
            Thread.onSpinWait();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    private static void giveCoreAway() {
        Thread.yield();
    }

    /**
     * Sleeps without using up a wake-up. The caller may be between its last look at a condition and a park of its own,
     * and an unpark meant for that park can land here. So a permit is always left behind, which any park tolerates.
     */
    private static void sleep(long nanos) {
        Thread self = Thread.currentThread();
        // A pending interrupt or a permit would turn the sleep into a spin, so both are set aside meanwhile.
        boolean interrupted = Thread.interrupted();
        try {
            LockSupport.unpark(self);
            LockSupport.parkNanos(nanos);
            // Only this one sleeps.
            LockSupport.parkNanos(nanos);
        } finally {
            LockSupport.unpark(self);
            if (interrupted) {
                self.interrupt();
            }
        }
    }
}
