package dev.ringpool.checks.schedules;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.pastalab.fray.core.ThreadContext;
import org.pastalab.fray.core.concurrency.operations.LockBlocked;
import org.pastalab.fray.core.randomness.Randomness;
import org.pastalab.fray.core.scheduler.Scheduler;

/**
 * Follows one of Fray's strategies, but gives a turn to a thread that has waited very long. The strategies go by
 * priority, so a thread that spins for one of lower priority would otherwise spin for ever.
 */
final class FairScheduler extends Scheduler {
    /** Longer than it takes the other threads of a scenario to run a few tasks and go to sleep. */
    private static final int LONGEST_WAIT = 1_500;

    private static final int TURN = 50;

    /** Many times the longest scenario. */
    private static final int MOST_STEPS = 300_000;

    /** Fray ends a park at once on an even number. At one in two, that would hide many a lost wake-up. */
    private record MostlyOdd(Randomness source) implements Randomness {
        @Override
        public int nextInt() {
            return source.nextInt() | (source.nextInt() % 4 == 0 ? 0 : 1);
        }

        @Override
        public double nextDouble() {
            return source.nextDouble();
        }

        @Override
        public double nextDouble(double origin, double bound) {
            return source.nextDouble(origin, bound);
        }

        @Override
        public void done() {
            source.done();
        }
    }

    // Plain, since Fray runs one thread at a time.
    private static long switches;

    private final Scheduler strategy;
    private final IdentityHashMap<ThreadContext, int[]> waits = new IdentityHashMap<>();
    private ThreadContext favoured;
    private ThreadContext last;
    private int turnLeft;
    private int steps;

    FairScheduler(Scheduler strategy, Randomness randomness) {
        super(new MostlyOdd(randomness));
        this.strategy = strategy;
    }

    /** Returns how often a step has been taken by another thread than the step before. */
    static long switches() {
        return switches;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Threads are told apart by identity.
    public ThreadContext scheduleNextOperation(List<ThreadContext> ready, Collection<ThreadContext> all) {
        ThreadContext next = pick(ready, all);
        switches += next == last ? 0 : 1;
        last = next;
        return next;
    }

    private ThreadContext pick(List<ThreadContext> ready, Collection<ThreadContext> all) {
        if (++steps > MOST_STEPS) {
            throw new AssertionError("Livelock: no end after " + MOST_STEPS + " steps.");
        }
        all.forEach(FairScheduler::keepPermit);
        if (ready.size() == 1) {
            return ready.get(0);
        }
        for (ThreadContext thread : ready) {
            if (++waits.computeIfAbsent(thread, unused -> new int[1])[0] > LONGEST_WAIT && turnLeft <= 0) {
                favoured = thread;
                turnLeft = TURN;
            }
        }
        ThreadContext next =
                turnLeft-- > 0 && ready.contains(favoured) ? favoured : strategy.scheduleNextOperation(ready, all);
        waits.get(next)[0] = 0;
        return next;
    }

    /**
     * Fray forgets an unpark for a thread that is waiting for a lock, which the JVM does not. So such a thread gets a
     * permit in any case. If nobody unparked it, that is a spurious wake-up, which park allows.
     */
    private static void keepPermit(ThreadContext thread) {
        if (thread.getPendingOperation() instanceof LockBlocked) {
            thread.setUnparkSignaled(true);
        }
    }

    @Override
    public Scheduler nextIteration(Randomness randomness) {
        return new FairScheduler(strategy.nextIteration(randomness), randomness);
    }
}
