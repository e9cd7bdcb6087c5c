package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.TaskDecorator;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.monitoring.Warnings;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TaskHooksTest {
    private final RuntimeException thrown = new IllegalStateException("on purpose");

    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final List<Call> calls = new CopyOnWriteArrayList<>();

    private record Call(String hook, Object task, Throwable failure) {}

    private RingPoolBuilder hooked() {
        return RingPool.builder()
                .workers(1)
                .beforeTask(task -> calls.add(new Call("before", task, null)))
                .onFailure((task, failure) -> calls.add(new Call("failure", task, failure)))
                .afterTask((task, failure) -> calls.add(new Call("after", task, failure)))
                .uncaughtExceptionHandler((thread, failure) -> calls.add(new Call("uncaught", null, failure)));
    }

    private List<String> hooksCalled() {
        return calls.stream().map(Call::hook).toList();
    }

    private RingPool full(WhenFull policy) {
        RingPool pool = pools.build(hooked().queueCapacity(1).whenFull(policy));
        pool.pause();
        pool.execute(() -> {});
        return pool;
    }

    private void fail() {
        throw thrown;
    }

    @ParameterizedTest
    @EnumSource
    void hooksSurroundTheCallersOwnTask(Entrance entrance) throws Exception {
        Entrance.Task task = new Entrance.Task(() -> calls.add(new Call("run", null, null)));
        assertThat(entrance.send(pools.build(hooked()), task)).isNull();
        assertThat(calls)
                .containsExactly(
                        new Call("before", task, null), new Call("run", null, null), new Call("after", task, null));
    }

    @ParameterizedTest
    @EnumSource
    void aFailureIsReportedOnceUnwrappedAndStillGoesWhereItWouldHave(Entrance entrance) throws Exception {
        RingPool pool = pools.build(hooked());
        Entrance.Task task = new Entrance.Task(this::fail);
        assertThat(entrance.send(pool, task)).isSameAs(entrance.hasFuture() ? thrown : null);

        assertThat(calls)
                .startsWith(
                        new Call("before", task, null),
                        new Call("failure", task, thrown),
                        new Call("after", task, thrown));
        assertThat(calls.subList(3, calls.size()))
                .isEqualTo(entrance.hasFuture() ? List.of() : List.of(new Call("uncaught", null, thrown)));
        assertThat(pool.stats().failed()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void hooksThatThrowAreLoggedAndCostNoTaskAndNoWorker(Entrance entrance) throws Exception {
        RingPool pool = pools.build(hooked().beforeTask(task -> {
                    throw new StackOverflowError("before");
                })
                .onFailure((task, failure) -> {
                    throw new AssertionError("failure");
                })
                .afterTask((task, failure) -> {
                    throw new IllegalArgumentException("after");
                }));
        List<Thread> runners = new CopyOnWriteArrayList<>();
        Entrance.Task task = new Entrance.Task(() -> runners.add(Thread.currentThread()));

        assertThat(entrance.send(pool, task)).isNull();
        assertThat(entrance.send(pool, new Entrance.Task(this::fail))).isSameAs(entrance.hasFuture() ? thrown : null);
        assertThat(entrance.send(pool, task)).isNull();

        assertThat(runners).containsExactly(runners.get(0), runners.get(0));
        assertThat(pool.stats().failed()).isOne();
        assertThat(warnings.of(pool))
                .hasSize(7)
                .anyMatch(line -> line.contains("beforeTask") && line.endsWith("before"))
                .anyMatch(line -> line.contains("onFailure") && line.endsWith("failure"))
                .anyMatch(line -> line.contains("afterTask") && line.endsWith("after"));
    }

    @Test
    void hooksHaveRunByTheTimeTheFutureIsDone() {
        Gate gate = pools.gate();
        RingPool pool = pools.build(hooked().afterTask((task, failure) -> gate.run()));
        Future<?> future = pool.submit(() -> {});
        gate.awaitArrivals(1);
        assertThat(future).isNotDone();
    }

    @ParameterizedTest
    @ValueSource(strings = {"runnable", "callable", "deadline", "timer", "invokeAll", "invokeAny"})
    void whatACancelledTaskThrowsIsNoFailure(String way) throws Exception {
        RingPool pool = pools.build(hooked().workers(2));
        Gate gate = pools.gate();
        Runnable runnable = () -> {
            gate.run();
            fail();
        };
        Callable<Object> callable = Executors.callable(runnable);
        Future<?> future = switch (way) {
            case "runnable" -> pool.submit(runnable);
            case "callable" -> pool.submit(callable);
            case "deadline" -> pool.submitWithDeadline(callable, Duration.ofHours(1));
            case "timer" -> pool.schedule(callable, 0, TimeUnit.SECONDS);
            case "invokeAll" -> pools.outside(() -> pool.invokeAll(List.of(() -> 1, callable)));
            default -> pools.outside(() -> pool.invokeAny(List.of(callable)));
        };
        gate.awaitArrivals(1);
        future.cancel(true);
        Waits.until("the task has ended", () -> calls.stream().anyMatch(call -> call.failure() != null));
        Waits.drain(pool);

        assertThat(hooksCalled()).doesNotContain("failure", "uncaught");
        assertThat(pool.stats().failed()).isZero();
    }

    @Test
    void noHookRunsForATaskThatNeverStarts() throws Exception {
        RingPool pool = pools.build(hooked());
        pool.pause();
        pool.submit(() -> {}).cancel(false);
        Waits.drain(pool);
        assertThat(calls).isEmpty();
    }

    @Test
    void hooksRunForEachRunOfAPeriodicTask() {
        RingPool pool = pools.build(hooked());
        Runnable task = () -> assertThat(calls).hasSize(1);
        Future<?> timer = pool.scheduleWithFixedDelay(task, 0, 1, TimeUnit.MILLISECONDS);
        Waits.until("the second run has failed", timer::isDone);
        assertThat(hooksCalled()).containsExactly("before", "after", "before", "failure", "after");
        assertThat(calls).map(Call::task).containsOnly(task);
    }

    @Test
    void theHooksOfATaskThatItsWaiterRunsNestInsideTheWaitersOwn() throws Exception {
        RingPool pool = pools.build(hooked());
        Callable<Integer> child = () -> 1;
        Callable<Integer> parent = () -> pool.submit(child).get();
        Waits.resultOf(pool.submit(parent));
        assertThat(calls).map(Call::task).containsExactly(parent, child, child, parent);
    }

    @Test
    void parallelCallsPassByTheHooks() {
        assertThat(pools.build(hooked().workers(2)).reduceLong(0, 100, 0, index -> 1, Long::sum))
                .isEqualTo(100);
        assertThat(calls).isEmpty();
    }

    @Test
    void hooksGoWithATaskThatRunsOnItsCaller() {
        RingPool pool = full(WhenFull.CALLER_RUNS);
        assertThatThrownBy(() -> pool.execute(this::fail)).isSameAs(thrown);
        assertThat(hooksCalled()).containsExactly("before", "failure", "after");
    }

    @Test
    void shutdownNowReturnsTheCallersOwnTasks() {
        RingPool pool = pools.build(hooked());
        pool.pause();
        Runnable single = () -> {};
        Runnable batched = () -> {};
        pool.execute(single);
        pool.executeAll(List.of(batched));
        Future<?> future = pool.submit(() -> {});
        assertThat(pool.shutdownNow()).containsExactly(single, batched, (Runnable) future);
    }

    @Test
    void aHandlerGetsTheCallersOwnTaskAndHooksRunOnceIfItComesInAgain() throws Exception {
        List<Runnable> refused = new ArrayList<>();
        RingPool pool = full(WhenFull.handler((task, unused) -> refused.add(task)));
        Runnable executed = () -> {};
        Callable<Integer> submitted = () -> 1;
        pool.execute(executed);
        Future<Integer> future = pool.submit(submitted);
        assertThat(refused).containsExactly(executed, (Runnable) future);

        pool.resume();
        for (Runnable task : refused) {
            assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
            pool.execute(task);
        }
        Waits.drain(pool);
        assertThat(calls.subList(2, calls.size()))
                .map(Call::task)
                .containsExactly(executed, executed, submitted, submitted);
    }

    @Test
    void aForeignFutureThatIsDroppedIsCancelled() {
        FutureTask<Integer> newest = new FutureTask<>(() -> 1);
        full(WhenFull.DISCARD).execute(newest);
        assertThat(newest).isCancelled();

        FutureTask<Integer> oldest = new FutureTask<>(() -> 1);
        RingPool evicting = full(WhenFull.DISCARD_OLDEST);
        evicting.execute(oldest);
        evicting.execute(() -> {});
        assertThat(oldest).isCancelled();

        FutureTask<Integer> left = new FutureTask<>(() -> 1);
        RingPool closing = pools.build(hooked());
        pools.hold(closing, 1);
        closing.execute(left);
        assertThat(closing.shutdownGracefully(Duration.ZERO)).containsExactly(left);
        assertThat(left).isCancelled();
    }

    @Test
    void aNullTaskIsRefusedAtOnce() {
        RingPool pool = pools.build(hooked());
        assertThatNullPointerException().isThrownBy(() -> pool.execute(null));
        assertThatNullPointerException().isThrownBy(() -> pool.submit((Runnable) null));
        assertThatNullPointerException().isThrownBy(() -> pool.submit((Callable<?>) null));
        assertThatNullPointerException()
                .isThrownBy(() -> pool.invokeAll(Arrays.<Callable<Integer>>asList(() -> 1, null)));
        assertThat(pool.stats().submitted()).isZero();
    }

    @Test
    void aFinishedFutureDoesNotKeepItsTask() throws Exception {
        RingPool pool = pools.build(
                RingPool.builder().taskDecorator(TaskDecorator.mdc()).recordTimes(true));
        Callable<String> task = new Entrance.Task(() -> {});
        Future<String> future = pool.submit(task);
        WeakReference<Object> reference = new WeakReference<>(task);
        task = null;
        Heap.awaitCollected("the task", reference);
        assertThat(future.get()).isEqualTo(Entrance.RESULT);
    }
}
