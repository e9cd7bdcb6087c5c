package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.admission.TaskSubmitter;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.LifeEvents;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.queues.CommitWait;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A real scheduler whose threads never start, so that the actors of a test can take the workers' steps. Each worker
 * holds a slot, and counts as busy with a task. The keep-alive is so short that one who parks leaves at once.
 */
public final class ThreadlessPool {
    /** Small enough for a third task to make a queue grow, and for thousands of pools to fit in the heap. */
    static final int RING_SLOTS = 2;

    private static final Thread NEVER_STARTS = new Thread() {
        @Override
        @SuppressWarnings("UnsynchronizedOverridesSynchronized") // It does nothing.
        public void start() {}
    };

    /** Each class's fields by their type. Looking them up for each pool would cost most of a test's time. */
    private static final ClassValue<Map<Class<?>, Field>> FIELDS = new ClassValue<>() {
        @Override
        protected Map<Class<?>, Field> computeValue(Class<?> type) {
            Map<Class<?>, Field> fields = new HashMap<>();
            for (Field field : type.getDeclaredFields()) {
                field.setAccessible(true);
                fields.put(field.getType(), field);
            }
            return fields;
        }
    };

    private static final Field MONITOR_AWAKE;

    static {
        System.setProperty("dev.ringpool.test.ringSlots", Integer.toString(RING_SLOTS));
        try {
            MONITOR_AWAKE = StandstillMonitor.class.getDeclaredField("awake");
            MONITOR_AWAKE.setAccessible(true);
        } catch (NoSuchFieldException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    public final Scheduler scheduler;
    final TaskSubmitter submitter;
    private final List<Runnable> launches = new ArrayList<>();

    public ThreadlessPool(int workers) {
        this(workers, 0);
    }

    ThreadlessPool(int workers, int capacity) {
        Settings settings =
                new Settings("stress", workers, 1, capacity, 1, false, CommitWait.SPIN, this::newThread, null);
        scheduler = new Scheduler(settings, new LifeEvents() {});
        submitter = scheduler.submitter(scheduler.queues.global());
        scheduler.prestart();
        for (int index = 0; index < workers; index++) {
            worker(index).handle.thread = NEVER_STARTS;
            scheduler.spawner.arrived();
        }
        try {
            // So that using a ring starts no monitor thread either.
            MONITOR_AWAKE.setBoolean(part(scheduler, StandstillMonitor.class), true);
        } catch (IllegalAccessException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    private synchronized Thread newThread(Runnable launch) {
        launches.add(launch);
        return NEVER_STARTS;
    }

    Worker worker(int index) {
        return part(launches.get(index), Worker.class);
    }

    WorkerSlot slot(int index) {
        return Objects.requireNonNull(worker(index).handle.slot());
    }

    TaskFinder finder(int index) {
        return part(worker(index), TaskFinder.class);
    }

    Stealer stealer(int index) {
        return part(finder(index), Stealer.class);
    }

    IdleLoop idleLoop(int index) {
        return part(part(launches.get(index), WorkerLoop.class), IdleLoop.class);
    }

    /** Takes a step as a task on this worker would whose submits go to the ring. */
    void onWorker(Worker worker, Runnable step) {
        worker.setRecursive(true);
        scheduler.threads.setCurrent(worker);
        try {
            step.run();
        } finally {
            scheduler.threads.setCurrent(null);
        }
    }

    private static <T> T part(Object whole, Class<T> type) {
        try {
            return type.cast(Objects.requireNonNull(FIELDS.get(whole.getClass()).get(type))
                    .get(whole));
        } catch (IllegalAccessException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }
}
