package dev.ringpool.executor.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No public call stops between reserve and commit, so this test takes the submitter's steps on the ring itself. */
@Timeout(60)
class StalledSubmitterTest {
    private static final long CLOSED = Long.MIN_VALUE;

    @RegisterExtension
    final Pools pools = new Pools();

    /** Repeated, since the wake-up has to land in one of the ring's short sleeps to be at risk. */
    @RepeatedTest(value = 20, failureThreshold = 1)
    void aWorkerThatGoesToSleepBehindItIsWokenForItsTask() throws Exception {
        RingPool pool = pools.create(1);
        Thread worker = pool.submit(Thread::currentThread).get();
        // A worker on its way to sleep asks an enlarged ring whether it is closed, which waits for open commits.
        List<Runnable> batch = new ArrayList<>(Collections.<Runnable>nCopies(5_000, () -> {}));
        Gate gate = pools.gate();
        batch.add(gate);
        pool.executeAll(batch);
        gate.awaitArrivals(1);
        Object ring = read(read(read(read(pool, "scheduler"), "queues"), "global"), "newest");
        long position = (long) read(ring, "write");
        field(ring, "write").set(ring, (position + 1) | CLOSED);
        gate.open();
        Object[] slots = (Object[]) read(ring, "slots");
        CountDownLatch ran = new CountDownLatch(1);
        Runnable task = ran::countDown;
        Waits.until("the worker sleeps inside the ring", () -> isSleepingInRing(worker));

        slots[(int) position & (slots.length - 1)] = task;
        // Signals the workers, as the submitter's last step would.
        pool.resume();

        assertThat(ran.await(10, TimeUnit.SECONDS)).isTrue();
    }

    private static boolean isSleepingInRing(Thread worker) {
        return Arrays.stream(worker.getStackTrace())
                .anyMatch(frame -> frame.getClassName().endsWith(".Backoff")
                        && frame.getMethodName().equals("sleep"));
    }

    private static Object read(Object owner, String name) throws IllegalAccessException {
        return field(owner, name).get(owner);
    }

    private static Field field(Object owner, String name) {
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name)) {
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new AssertionError(owner.getClass() + " has no field " + name + ".");
    }
}
