package dev.ringpool.checks.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The system refuses a thread: the factory makes one, and its start throws as the JVM's does. */
class ThreadStartTest {
    private static final int CAPACITY = 200;

    private final AtomicInteger threadsLeft = new AtomicInteger();
    private final AtomicInteger ran = new AtomicInteger();
    private final RingPool pool = RingPool.builder()
            .workers(3)
            .queueCapacity(CAPACITY)
            .whenFull(WhenFull.REJECT)
            .threadFactory(body -> new Thread(body) {
                @Override
                public synchronized void start() {
                    if (threadsLeft.getAndUpdate(left -> Math.max(0, left - 1)) == 0) {
                        throw new OutOfMemoryError("unable to create native thread");
                    }
                    super.start();
                }
            })
            .build();

    @AfterEach
    void stop() {
        pool.shutdownNow();
    }

    @Test
    void withNoThreadAtAllTheSubmitterGetsTheErrorAndNothingIsQueued() throws InterruptedException {
        assertThatThrownBy(() -> pool.execute(ran::incrementAndGet)).isInstanceOf(OutOfMemoryError.class);

        recovers();
        assertThat(ran).hasValue(0);
    }

    @Test
    void theOneThreadThatStartedRunsEveryTask() throws InterruptedException {
        threadsLeft.set(1);
        for (int i = 0; i < CAPACITY; i++) {
            pool.execute(ran::incrementAndGet);
        }

        Aftermath.requireIdle(pool);
        assertThat(ran).hasValue(CAPACITY);
        recovers();
    }

    @Test
    void aPoolThatNeverGotAThreadTerminates() throws InterruptedException {
        assertThatThrownBy(pool::prestart).isInstanceOf(OutOfMemoryError.class);

        Aftermath.requireTermination(pool);
    }

    private void recovers() throws InterruptedException {
        threadsLeft.set(Integer.MAX_VALUE);
        Aftermath.requireAllWorkers(pool);
        Aftermath.requireCapacity(pool, CAPACITY);
        Aftermath.requireTermination(pool);
    }
}
