package dev.ringpool.executor.scheduling;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A pool's way from running to terminated, and its pauses. All state is written under the scheduler's lock.
 *
 * <p>After {@code shutdown} every worker stays until the whole pool is quiet, since a running task may still fork,
 * or wait for a task that it queued just in time.
 */
public final class Lifecycle {
    private final Scheduler scheduler;
    private final Object lock;
    private final CountDownLatch terminated = new CountDownLatch(1);

    /** No new task is accepted. */
    private volatile boolean shutDown;

    /** Workers leave: the queues are empty for good, or are being emptied by shutdownNow. */
    private volatile boolean ending;

    /** shutdownNow has been called. */
    private volatile boolean stopping;

    /** No task may start: the pool is paused or ending. */
    private volatile boolean halted;

    /** Opened when the pool is next quiet. Null while nobody waits for that. */
    private volatile @Nullable CountDownLatch quiet;

    /** Reasons not to terminate yet, such as timers that are still to fire. */
    private int holds;

    private boolean terminating;

    Lifecycle(Scheduler scheduler, Object lock) {
        this.scheduler = scheduler;
        this.lock = lock;
    }

    /** Refuses new tasks, lifts a pause, and lets the queued tasks run. */
    public void shutdown() {
        synchronized (lock) {
            refuseTasks();
            halted = ending;
        }
        scheduler.signalIfWork();
        checkQuiet();
    }

    private void refuseTasks() {
        shutDown = true;
        scheduler.global().close();
        Capacity capacity = scheduler.capacity();
        if (capacity != null) {
            capacity.close();
        }
    }

    /** Refuses new tasks, interrupts the running ones, and returns those that were waiting. */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        synchronized (lock) {
            refuseTasks();
            // Store, then load: pairs with TaskFinder.startCarrying(). After the wait no task moves between queues.
            stopping = true;
            end();
            List<Worker> seats = scheduler.crew().seats();
            seats.forEach(Lifecycle::awaitUnloaded);
            for (Worker seat : seats) {
                for (Object task = seat.local.poll(); task != null; task = seat.local.poll()) {
                    collect(task, waiting);
                }
            }
            SubmissionQueue global = scheduler.global();
            for (Object task = global.poll(); task != null; task = global.poll()) {
                collect(task, waiting);
            }
            seats.forEach(Worker::interruptThread);
        }
        checkQuiet();
        return waiting;
    }

    @SuppressWarnings("ThreadPriorityCheck") // The worker is a few steps from done, and may need this core.
    private static void awaitUnloaded(Worker worker) {
        while (worker.finder.isCarrying()) {
            Thread.yield();
        }
    }

    private void collect(Object task, List<Runnable> waiting) {
        if (scheduler.withdraw(task)) {
            waiting.add((Runnable) task);
        }
    }

    private void end() {
        halted = true;
        // Store, then wake: pairs with the recheck in Sleeper.sleep().
        ending = true;
        scheduler.idle().wakeAll();
        scheduler.crew().dismissStandby();
    }

    /** Called after anything that may leave the pool with no task queued or running. */
    void checkQuiet() {
        if (!shutDown && quiet == null) {
            return;
        }
        boolean last;
        synchronized (lock) {
            if (!isQuiet()) {
                return;
            }
            CountDownLatch waiters = quiet;
            if (waiters != null) {
                quiet = null;
                waiters.countDown();
            }
            if (shutDown && !ending && holds == 0) {
                end();
            }
            last = ending && !terminating && scheduler.crew().threads() == 0;
            terminating |= last;
        }
        if (last) {
            scheduler.log().guard("termination", scheduler.events()::terminated);
            terminated.countDown();
        }
    }

    /** Under the lock no sleeper gets up and no thread joins, so nothing can leave a queue unseen. */
    private boolean isQuiet() {
        return scheduler.idle().sleeping() == scheduler.crew().working() && !scheduler.hasQueuedWork();
    }

    /** Waits for a moment at which no task is queued or running. */
    public boolean awaitQuiet(long nanos) throws InterruptedException {
        CountDownLatch latch;
        synchronized (lock) {
            latch = quiet;
            if (latch == null) {
                latch = new CountDownLatch(1);
                quiet = latch;
            }
        }
        scheduler.reviveIfDeserted();
        checkQuiet();
        return latch.await(nanos, TimeUnit.NANOSECONDS);
    }

    public boolean awaitTermination(long nanos) throws InterruptedException {
        if (isTerminated()) {
            return true;
        }
        scheduler.reviveIfDeserted();
        // With no time to wait, an interrupt makes no difference.
        return nanos > 0 && terminated.await(nanos, TimeUnit.NANOSECONDS);
    }

    /** Keeps {@code shutdown} from ending the pool until {@link #release}. Returns false once it is shut down. */
    public boolean hold() {
        synchronized (lock) {
            if (!shutDown) {
                holds++;
            }
            return !shutDown;
        }
    }

    public void release() {
        synchronized (lock) {
            holds--;
        }
        checkQuiet();
    }

    /** Does nothing once the pool is shut down, which could then never end. */
    public void setPaused(boolean paused) {
        synchronized (lock) {
            if (shutDown) {
                return;
            }
            halted = paused;
        }
        scheduler.signalIfWork();
    }

    public boolean isPaused() {
        return halted && !shutDown;
    }

    public boolean isHalted() {
        return halted;
    }

    public boolean isShutdown() {
        return shutDown;
    }

    boolean isEnding() {
        return ending;
    }

    public boolean isStopping() {
        return stopping;
    }

    public boolean isTerminated() {
        return terminated.getCount() == 0;
    }
}
