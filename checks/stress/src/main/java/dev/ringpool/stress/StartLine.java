package dev.ringpool.stress;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lines two actors up for each sample. jcstress lets them run freely over many samples, so with steps of unequal length
 * the quicker actor is soon far ahead, and the two never meet.
 */
public final class StartLine {
    /** Far longer than an actor needs for one sample, so one that is still missing has lost its core. */
    private static final int SPINS_BEFORE_YIELD = 10_000;

    /** Head starts reach from none to a few microseconds, and the short ones are the likeliest. */
    private static final int HEAD_START_DOUBLINGS = 7;

    private final AtomicInteger arrived = new AtomicInteger();

    /** Waits for the other actor, then gives it a random head start. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    public void await() {
        arrived.incrementAndGet();
        for (int spins = 0; arrived.get() < 2; spins++) {
            if (spins < SPINS_BEFORE_YIELD) {
                Thread.onSpinWait();
            } else {
                Thread.yield();
            }
        }
        dawdle();
    }

    /** Lets a short, random time pass without touching shared memory. */
    public static void dawdle() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        for (int spins = random.nextInt(1 << random.nextInt(HEAD_START_DOUBLINGS)); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }
}
