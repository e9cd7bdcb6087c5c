package dev.ringpool.executor.view;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("tiny-rings")
class QueueContractTest extends ViewContract {
    private ThreadPoolExecutor executor;
    private BlockingQueue<Runnable> queue;
    private Gate gate;

    @BeforeEach
    void holdTheOnlyWorker() {
        executor = executor(1, 5);
        queue = executor.getQueue();
        gate = pools.hold(executor, 1);
    }

    private Queue<String> finish() throws InterruptedException {
        gate.open();
        Waits.drain(executor);
        return ran;
    }

    @Test
    void itShowsTheWaitingTasksInOrder() {
        assertThat(queue.peek()).isNull();
        List<Runnable> tasks = execute(executor, "a", "b");
        tasks.add((Runnable) executor.submit(task("c")));

        assertThat(queue.size()).isEqualTo(3);
        assertThat(queue.remainingCapacity()).isEqualTo(2);
        assertThat(queue.peek()).isSameAs(tasks.get(0));
        assertThat(queue.toArray()).isEqualTo(tasks.toArray());
        assertThat(queue.stream().toList()).isEqualTo(tasks);
        assertThat(queue.contains(task("b"))).isTrue();
        assertThat(queue.contains(gate)).isFalse();
    }

    @Test
    void aRemovedTaskNeverRunsAndFreesItsPlace() throws Exception {
        execute(executor, "a", "b", "c", "b", "d");

        assertThat(executor.remove(task("b"))).isTrue();
        assertThat(executor.remove(task("x"))).isFalse();
        assertThat(executor.remove(null)).isFalse();
        assertThat(executor.remove(gate)).isFalse();
        execute(executor, "e");

        assertThat(queue.offer(task("f"))).isFalse();
        assertThat(finish()).containsExactly("a", "c", "b", "d", "e");
    }

    @Test
    void aTaskThatIsQueuedTwiceIsRemovedOnce() throws Exception {
        Runnable twice = task("a");
        executor.execute(twice);
        executor.execute(twice);

        assertThat(executor.remove(twice)).isTrue();

        assertThat(finish()).containsExactly("a");
    }

    @Test
    void aRemovedFutureCanBeRunOrQueuedAgain() throws Exception {
        Future<String> runHere = executor.submit(() -> "here");
        Future<String> again = executor.submit(() -> "again");

        assertThat(executor.remove((Runnable) runHere)).isTrue();
        assertThat(executor.remove((Runnable) again)).isTrue();
        assertThat(runHere).isNotDone();
        ((Runnable) runHere).run();
        queue.put((Runnable) again);
        gate.open();

        assertThat(runHere.get()).isEqualTo("here");
        assertThat(again.get()).isEqualTo("again");
    }

    @Test
    void cancellingARemovedFutureFreesNoSecondPlace() {
        Future<?> future = executor.submit(task("a"));
        executor.remove((Runnable) future);
        future.cancel(false);

        execute(executor, "1", "2", "3", "4", "5");

        assertThat(queue.offer(task("6"))).isFalse();
    }

    @Test
    void anIteratorRemoves() throws Exception {
        execute(executor, "a", "b", "c");
        Iterator<Runnable> tasks = queue.iterator();
        assertThatIllegalStateException().isThrownBy(tasks::remove);

        tasks.next();
        tasks.next();
        tasks.remove();

        assertThatIllegalStateException().isThrownBy(tasks::remove);
        assertThat(tasks.next()).isEqualTo(task("c"));
        assertThat(finish()).containsExactly("a", "c");
    }

    @Test
    void manyAreRemovedAtOnce() throws Exception {
        execute(executor, "a", "b", "c", "d", "e");

        assertThat(queue.removeIf(task("a")::equals)).isTrue();
        assertThat(queue.removeAll(List.of(task("a")))).isFalse();
        assertThat(queue.removeAll(List.of(task("c")))).isTrue();
        assertThat(queue.retainAll(List.of(task("b"), task("e")))).isTrue();
        assertThat(queue).containsExactly(task("b"), task("e"));
        queue.clear();

        assertThat(queue.remainingCapacity()).isEqualTo(5);
        assertThat(finish()).isEmpty();
    }

    @Test
    void purgeDropsCancelledFutures() {
        for (ThreadPoolExecutor each : List.of(executor(1, 5), executor(1, UNBOUNDED))) {
            pools.hold(each, 1);
            Future<?> kept = each.submit(task("kept"));
            each.submit(task("cancelled")).cancel(false);
            FutureTask<Object> foreign = new FutureTask<>(task("foreign"), null);
            each.execute(foreign);
            foreign.cancel(false);

            each.purge();

            assertThat(each.getQueue().size()).isEqualTo(1);
            assertThat(each.getQueue().toArray()).containsExactly(kept);
        }
    }

    @Test
    void pollingAndDrainingTakeFromTheHead() throws Exception {
        List<Runnable> tasks = execute(executor, "a", "b", "c", "d", "e");
        List<Runnable> drained = new ArrayList<>();

        assertThat(queue.poll()).isSameAs(tasks.get(0));
        assertThat(queue.drainTo(drained, 0)).isZero();
        assertThat(queue.drainTo(drained, 1)).isEqualTo(1);
        assertThat(queue.drainTo(drained)).isEqualTo(3);

        assertThat(drained).isEqualTo(tasks.subList(1, 5));
        assertThat(queue.poll()).isNull();
        assertThat(queue.poll(1, MILLISECONDS)).isNull();
        assertThat(finish()).isEmpty();
    }

    @Test
    void aTaskThatTheTargetRefusesStillRuns() throws Exception {
        execute(executor, "a", "b", "c");
        executor.shutdown();
        Queue<Runnable> small = new ArrayBlockingQueue<>(1);

        assertThatIllegalStateException().isThrownBy(() -> queue.drainTo(small));

        assertThat(small).containsExactly(task("a"));
        assertThat(finish()).containsExactlyInAnyOrder("b", "c");
    }

    @Test
    void itCanBeDrainedAfterShutdown() throws Exception {
        List<Runnable> tasks = execute(executor, "a", "b");
        executor.shutdown();
        List<Runnable> drained = new ArrayList<>();

        queue.drainTo(drained);

        assertThat(drained).isEqualTo(tasks);
        assertThat(finish()).isEmpty();
    }

    @Test
    void takeWaitsForATaskOrAnInterrupt() throws Exception {
        Outsider<Runnable> served = pools.outside(queue::take).awaitParked();
        execute(executor, "a");
        assertThat(served.get()).isEqualTo(task("a"));

        Outsider<Runnable> interrupted = pools.outside(queue::take).awaitParked();
        interrupted.thread().interrupt();
        assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void aFullQueueRefusesOrWaitsWithoutTheHandler() throws Exception {
        executor.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        queue.addAll(List.of(task("a"), task("b"), task("c"), task("d"), task("e")));

        assertThat(queue.offer(task("x"))).isFalse();
        assertThat(queue.offer(task("x"), 1, MILLISECONDS)).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> queue.add(task("x")));
        Outsider<Object> interrupted = put("x").awaitParked();
        interrupted.thread().interrupt();
        assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedException.class);

        Outsider<Object> afterPoll = put("f").awaitParked();
        queue.poll();
        afterPoll.get();
        Outsider<Object> afterRemove = put("g").awaitParked();
        queue.remove(task("d"));
        afterRemove.get();

        assertThat(finish()).containsExactly("b", "c", "e", "f", "g");
    }

    private Outsider<Object> put(String name) {
        return pools.outside(() -> {
            queue.put(task(name));
            return null;
        });
    }

    @Test
    void badArgumentsAreRefused() {
        assertThatNullPointerException().isThrownBy(() -> queue.offer(null));
        assertThatNullPointerException().isThrownBy(() -> queue.put(null));
        assertThatNullPointerException().isThrownBy(() -> queue.drainTo(null));
        assertThatIllegalArgumentException().isThrownBy(() -> queue.drainTo(queue));
    }
}
