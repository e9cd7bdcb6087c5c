package dev.ringpool.executor.scheduler.worker;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.stress.StartLine;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.Z_Result;

/** A submitter that blocks on a full pool is woken by a freed place and by shutdown. These tests really park. */
@Outcome(id = "true", expect = ACCEPTABLE, desc = "It got its place.")
@Outcome(expect = FORBIDDEN, desc = "It slept until its timeout.")
public final class CapacityStress {
    /** The other actor is past the start line, and needs microseconds. Only a lost wake-up makes a wait this long. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** One loss settles the result, so later samples in this JVM skip their wait. Written by the blocking actor. */
    private static volatile boolean lost;

    private CapacityStress() {}

    private interface Wait {
        boolean forAtMost(long nanos) throws InterruptedException;
    }

    private static Capacity full() {
        Capacity capacity = new Capacity(1, 0);
        capacity.force();
        return capacity;
    }

    /** A wait that times out tries once more and succeeds, so only its length shows the loss. */
    private static boolean isWoken(Wait wait) {
        long start = System.nanoTime();
        try {
            lost = lost || !wait.forAtMost(PATIENCE_NANOS) || System.nanoTime() - start >= PATIENCE_NANOS;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return !lost;
    }

    @JCStressTest
    @JCStressMeta(CapacityStress.class)
    @State
    public static class Free {
        private final Capacity capacity = full();
        private final StartLine start = new StartLine();

        @Actor
        public void block(Z_Result result) {
            start.await();
            result.r1 = isWoken(capacity::take);
        }

        @Actor
        public void free() {
            start.await();
            capacity.free(1);
        }
    }

    @JCStressTest
    @JCStressMeta(CapacityStress.class)
    @State
    public static class Close {
        private final Capacity capacity = full();
        private final StartLine start = new StartLine();

        @Actor
        public void block(Z_Result result) {
            start.await();
            result.r1 = isWoken(capacity::take);
        }

        @Actor
        public void close() {
            start.await();
            capacity.close();
        }
    }

    /** The place is freed by a store with no fence, so this depends on the atomic step with which the search begins. */
    @JCStressTest
    @JCStressMeta(CapacityStress.class)
    @State
    public static class TaskEnd {
        private final ThreadlessPool pool = new ThreadlessPool(1, 1);
        private final Capacity capacity = Objects.requireNonNull(pool.scheduler.capacity);
        private final Worker worker = pool.worker(0);
        private final IdleLoop idle = pool.idleLoop(0);
        private final StartLine start = new StartLine();

        public TaskEnd() {
            capacity.force();
            worker.taskStarts(false);
        }

        @Actor
        public void block(Z_Result result) {
            start.await();
            result.r1 = isWoken(capacity::take);
        }

        @Actor
        public void end() {
            start.await();
            worker.taskEnds();
            idle.search();
        }
    }

    /** The look for waiters comes before the place is freed, as a store without a fence would allow. */
    @JCStressTest
    @Outcome(id = "true", expect = ACCEPTABLE, desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "It slept until its timeout.")
    @State
    public static class Twin {
        private final Place place = new Place();
        private final StartLine start = new StartLine();

        @Actor
        public void block(Z_Result result) {
            start.await();
            result.r1 = isWoken(nanos -> place.tryAcquireSharedNanos(1, nanos));
        }

        @Actor
        public void free() {
            start.await();
            place.releaseShared(0);
            StartLine.dawdle();
            place.free = true;
        }
    }

    @SuppressWarnings("serial")
    private static final class Place extends AbstractQueuedLongSynchronizer {
        volatile boolean free;

        @Override
        protected long tryAcquireShared(long unused) {
            return free ? 1 : -1;
        }

        @Override
        protected boolean tryReleaseShared(long unused) {
            return true;
        }
    }
}
