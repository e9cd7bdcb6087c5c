package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.executor.swap.Cases.Action;
import java.io.IOException;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code Thread.interrupt} closes the channel that its thread waits in, and throws what that close throws. */
class FailingInterruptTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private static final class CloseFailure extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** A read that only an interrupt ends. */
    private static final class BrokenChannel extends AbstractInterruptibleChannel {
        private final CountDownLatch reading = new CountDownLatch(1);
        private final Semaphore closed = new Semaphore(0);
        private final CountDownLatch ended = new CountDownLatch(1);

        String read() throws IOException {
            begin();
            try {
                reading.countDown();
                closed.acquireUninterruptibly();
                return "closed";
            } finally {
                ended.countDown();
                end(false);
            }
        }

        @Override
        protected void implCloseChannel() {
            closed.release();
            throw new CloseFailure();
        }
    }

    private final BrokenChannel first = new BrokenChannel();
    private final BrokenChannel second = new BrokenChannel();

    @AfterEach
    void endTheReads() {
        first.closed.release();
        second.closed.release();
    }

    /** Whether the failure reaches the caller is left open: a {@code FutureTask} lets it through. */
    private static void allowingCloseFailure(Action action) throws Exception {
        try {
            action.run();
        } catch (CloseFailure allowed) {
            // What counts is the state that the call leaves.
        }
    }

    private void awaitBoth(Function<BrokenChannel, CountDownLatch> stage) {
        Waits.await(stage.apply(first));
        Waits.await(stage.apply(second));
    }

    @ParameterizedTest
    @CsvSource({"FIXED_POOL, false", "FIXED_POOL, true", "RING_POOL, false", "RING_POOL, true"})
    void aCancelReleasesTheWaitersAndKeepsTheWorker(Kind kind, boolean timer) throws Exception {
        ScheduledExecutorService pool = kind.openScheduled(pools, 1, pools.threadFactory());
        Future<?> future =
                timer ? pool.scheduleAtFixedRate(unchecked(first::read), 0, 1, HOURS) : pool.submit(first::read);
        Waits.await(first.reading);
        List<Future<?>> waiters = List.of(
                pools.outside(future::get).awaitParked(),
                pools.outside(() -> future.get(1, HOURS)).awaitParked());

        allowingCloseFailure(() -> future.cancel(true));

        for (Future<?> waiter : waiters) {
            assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
        }
        assertThat(resultOf(pool.submit(Thread::interrupted))).isFalse();
    }

    @Test
    void aDeadlineReleasesTheWaitersAndLaterTimersFire() throws Exception {
        RingPool pool = pools.create(1);
        pool.prestart();
        Future<String> future = pool.submitWithDeadline(first::read, Duration.ofMillis(100));
        Future<String> waiter = pools.outside(future::get);
        assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
        assertThat(resultOf(pool.schedule(() -> "fired", 1, MILLISECONDS))).isEqualTo("fired");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptedInvokeStillCancelsAllItsTasks(boolean any) throws Exception {
        RingPool pool = pools.create(2);
        List<Callable<String>> reads = List.of(first::read, second::read);
        Outsider<Object> caller = pools.outside(() -> any ? pool.invokeAny(reads) : pool.invokeAll(reads));
        awaitBoth(channel -> channel.reading);
        caller.thread().interrupt();
        awaitBoth(channel -> channel.ended);
        assertThatThrownBy(() -> resultOf(caller)).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void invokeAnyKeepsItsAnswerAndCancelsEveryLoser() throws Exception {
        RingPool pool = pools.create(3);
        Callable<String> winner = Executors.callable(() -> awaitBoth(channel -> channel.reading), "answer");
        assertThat(pool.invokeAny(List.of(first::read, second::read, winner))).isEqualTo("answer");
        awaitBoth(channel -> channel.ended);
    }

    @Test
    void anInterruptedParallelCallStillEndsAllItsParts() throws Exception {
        RingPool pool = pools.create(2);
        pool.prestart();
        Outsider<Object> caller =
                pools.outside(Executors.callable(() -> pool.join(unchecked(first::read), unchecked(second::read))));
        awaitBoth(channel -> channel.reading);
        caller.thread().interrupt();
        awaitBoth(channel -> channel.ended);
        assertThatThrownBy(() -> resultOf(caller)).isInstanceOf(ExecutionException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStopInterruptsEveryWorkerAndReturnsEveryWaitingTask(boolean graceful) throws Exception {
        RingPool pool = pools.create(2);
        pool.submit(first::read);
        pool.submit(second::read);
        awaitBoth(channel -> channel.reading);
        Future<?> queued = pool.submit(() -> {});
        Future<?> timer = pool.schedule(() -> {}, 1, HOURS);

        List<Object> returned =
                List.copyOf(graceful ? pool.shutdownGracefully(Duration.ofMillis(1)) : pool.shutdownNow());

        assertThat(returned).containsExactlyInAnyOrder(queued, timer);
        awaitBoth(channel -> channel.ended);
        Waits.drain(pool);
    }
}
