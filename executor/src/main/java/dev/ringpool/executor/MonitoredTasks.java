package dev.ringpool.executor;

import io.micrometer.core.instrument.Timer;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Recognizes the tasks that come through the wrapper of {@code ExecutorServiceMetrics.monitor}. Under the same name it
 * feeds the same meters as {@link RingPoolMetrics}, which then must not count those tasks again. Micrometer has no API
 * that tells, so this reads which timers such a task holds. If that ever stops working they count twice, and a test
 * fails.
 */
final class MonitoredTasks {
    private static final ClassValue<List<Field>> TIMER_FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Field field : type.getDeclaredFields()) {
                if (field.getType() == Timer.class && field.trySetAccessible()) {
                    fields.add(field);
                }
            }
            return fields;
        }
    };

    private MonitoredTasks() {}

    /** Tells whether the task is a wrapper of Micrometer's that records into such a timer. */
    static boolean feeds(Object task, Predicate<Timer> wanted) {
        if (!task.getClass().getName().startsWith("io.micrometer.core.instrument.")) {
            return false;
        }
        try {
            for (Field field : TIMER_FIELDS.get(task.getClass())) {
                if (field.get(task) instanceof Timer timer && wanted.test(timer)) {
                    return true;
                }
            }
            return false;
        } catch (IllegalAccessException unreadable) {
            return false;
        }
    }
}
