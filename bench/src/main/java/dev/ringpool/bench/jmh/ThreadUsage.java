package dev.ringpool.bench.jmh;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A snapshot of the CPU time and allocation of a trial's threads. The process's own CPU clock is not used: it ticks in
 * steps of 10 ms, more than a lightly loaded pool uses in a whole iteration.
 */
final class ThreadUsage {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    private final long[] ids;
    private final long[] cpuNanos;
    private final long[] bytes;

    /** Reads every Java thread but the bystanders. */
    ThreadUsage(Set<Long> bystanders) {
        ids = Arrays.stream(THREADS.getAllThreadIds())
                .filter(id -> !bystanders.contains(id))
                .toArray();
        cpuNanos = THREADS.getThreadCpuTime(ids);
        bytes = THREADS.getThreadAllocatedBytes(ids);
    }

    /** The ids of all threads but the caller. Before a trial these are the harness, which outweighs a light load. */
    @SuppressWarnings("deprecation") // Java 17 has no threadId().
    static Set<Long> otherThreads() {
        long own = Thread.currentThread().getId();
        return Arrays.stream(THREADS.getAllThreadIds())
                .filter(id -> id != own)
                .boxed()
                .collect(Collectors.toUnmodifiableSet());
    }

    long cpuNanosSince(ThreadUsage earlier) {
        return growth(cpuNanos, earlier.ids, earlier.cpuNanos);
    }

    long bytesSince(ThreadUsage earlier) {
        return growth(bytes, earlier.ids, earlier.bytes);
    }

    private long growth(long[] values, long[] earlierIds, long[] earlierValues) {
        Map<Long, Long> before = new HashMap<>();
        for (int index = 0; index < earlierIds.length; index++) {
            before.put(earlierIds[index], earlierValues[index]);
        }
        long total = 0;
        for (int index = 0; index < ids.length; index++) {
            // A thread that has just ended reports -1.
            total += Math.max(0, values[index] - before.getOrDefault(ids[index], 0L));
        }
        return total;
    }
}
