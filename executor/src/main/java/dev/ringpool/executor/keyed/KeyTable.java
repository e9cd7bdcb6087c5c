package dev.ringpool.executor.keyed;

import dev.ringpool.executor.scheduler.support.Padded;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The queues of the keys that have a task. Unlike a {@code ConcurrentHashMap} it shrinks again, and it calls a key's
 * {@code hashCode} and {@code equals} only on the submitter's thread, under no lock.
 *
 * <p>A look-up takes no lock. It may miss a queue while a stripe changes, so a miss counts only if, under the lock, the
 * stripe still has the version that was read before the look-up.
 */
final class KeyTable {
    private static final int STRIPE_BITS = 6;
    private static final int FEWEST_BUCKETS = 16;

    /** 2^64 over the golden ratio, which spreads keys that count up. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    private final Stripe[] stripes = new Stripe[1 << STRIPE_BITS];

    KeyTable() {
        for (int i = 0; i < stripes.length; i++) {
            stripes[i] = new Stripe();
        }
    }

    static int hash(long space, Object key) {
        return (int) (((key.hashCode() + space * SPREAD) * SPREAD) >>> Integer.SIZE);
    }

    Stripe stripeOf(int hash) {
        return stripes[hash >>> (Integer.SIZE - STRIPE_BITS)];
    }

    /** Returns a new list of all queues. */
    List<KeyQueue> queues() {
        List<KeyQueue> queues = new ArrayList<>();
        for (Stripe stripe : stripes) {
            stripe.copyTo(queues);
        }
        return queues;
    }

    @Nullable
    KeyQueue find(long space, Object key) {
        int hash = hash(space, key);
        return stripeOf(hash).find(space, key, hash);
    }

    void remove(KeyQueue queue) {
        stripeOf(queue.hash).remove(queue);
    }

    /** A part of the table. Its monitor guards every write. */
    @SuppressWarnings({"ReferenceEquality", "NonAtomicVolatileUpdate"
    }) // Queues have an identity. One writer at a time.
    static final class Stripe extends Padded {
        /** Raised after each insert and resize. Volatile: who reads it sees all that they wrote. */
        volatile int version;

        private @Nullable KeyQueue[] buckets = new KeyQueue[FEWEST_BUCKETS];
        private int size;

        @Nullable
        KeyQueue find(long space, Object key, int hash) {
            @Nullable KeyQueue[] seen = buckets;
            for (KeyQueue queue = seen[hash & (seen.length - 1)]; queue != null; queue = queue.sibling) {
                if (queue.hash == hash
                        && queue.space == space
                        && queue.tail != null
                        && (queue.key == key || key.equals(queue.key))) {
                    return queue;
                }
            }
            return null;
        }

        /** The caller holds the monitor, and raises the version once the queue has its tail. */
        void insert(KeyQueue queue) {
            if (size >= buckets.length) {
                resize(2 * buckets.length);
            }
            int index = queue.hash & (buckets.length - 1);
            queue.sibling = buckets[index];
            buckets[index] = queue;
            size++;
        }

        /** Does nothing if the queue is gone. It keeps its sibling, so that a look-up which stands on it goes on. */
        synchronized void remove(KeyQueue queue) {
            int index = queue.hash & (buckets.length - 1);
            KeyQueue before = null;
            for (KeyQueue at = buckets[index]; at != queue; at = at.sibling) {
                if (at == null) {
                    return;
                }
                before = at;
            }
            if (before == null) {
                buckets[index] = queue.sibling;
            } else {
                before.sibling = queue.sibling;
            }
            size--;
            if (size < buckets.length / 16 && buckets.length > 16 * FEWEST_BUCKETS) {
                resize(buckets.length / 4);
            }
        }

        private void resize(int length) {
            @Nullable KeyQueue[] resized;
            try {
                resized = new KeyQueue[length];
            } catch (OutOfMemoryError e) {
                // The old buckets still work, and the next change tries again.
                return;
            }
            for (KeyQueue bucket : buckets) {
                for (KeyQueue queue = bucket; queue != null; ) {
                    KeyQueue next = queue.sibling;
                    queue.sibling = resized[queue.hash & (length - 1)];
                    resized[queue.hash & (length - 1)] = queue;
                    queue = next;
                }
            }
            buckets = resized;
            version++;
        }

        private synchronized void copyTo(List<KeyQueue> queues) {
            for (int i = 0; size > 0 && i < buckets.length; i++) {
                for (KeyQueue queue = buckets[i]; queue != null; queue = queue.sibling) {
                    queues.add(queue);
                }
            }
        }
    }
}
