package dev.ringpool.bench.jmh;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

/**
 * A snapshot of the CPU time and allocation of every Java thread. The process's own CPU clock is not used: it ticks in
 * steps of 10 ms, more than a lightly loaded pool uses in a whole iteration.
 */
final class ThreadUsage {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    private final long[] ids = THREADS.getAllThreadIds();
    private final long[] cpuNanos = THREADS.getThreadCpuTime(ids);
    private final long[] bytes = THREADS.getThreadAllocatedBytes(ids);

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
