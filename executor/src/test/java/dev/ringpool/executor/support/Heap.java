package dev.ringpool.executor.support;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Collection;

/** Questions about what is allocated and what is still reachable. */
public final class Heap {
    private Heap() {}

    /** Collects garbage until all of the references are cleared. */
    public static void awaitCollected(String what, Reference<?>... references) {
        awaitCollected(what, Arrays.asList(references));
    }

    public static void awaitCollected(String what, Collection<? extends Reference<?>> references) {
        Waits.until(what + " can be collected", () -> {
            System.gc();
            return references.stream().allMatch(reference -> reference.refersTo(null));
        });
    }

    /** Returns the bytes in use after a full collection. */
    public static long used() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Returns the bytes that a live thread has allocated so far. */
    @SuppressWarnings("deprecation") // Java 17 has no threadId().
    public static long allocatedBy(Thread thread) {
        return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
                .getThreadAllocatedBytes(thread.getId());
    }
}
