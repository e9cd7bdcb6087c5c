package dev.ringpool.bench.queues;

import dev.ringpool.queues.BlockingRingQueue;
import dev.ringpool.queues.MpmcRingQueue;
import dev.ringpool.queues.SpmcRingQueue;
import dev.ringpool.queues.SpscRingQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jctools.queues.MessagePassingQueue;
import org.jspecify.annotations.Nullable;

/** Gives a thread its end of a queue, which uses the queue's own best call for the traffic. */
final class Ends {
    static final int BATCH = 64;

    private Ends() {}

    /** One attempt to send. */
    @FunctionalInterface
    interface Sender {
        /** Returns the number of items that the queue took. */
        int send() throws InterruptedException;
    }

    /** One attempt to receive. */
    @FunctionalInterface
    interface Receiver {
        /** Returns the number of items that arrived, having added them to the sum. */
        int receive() throws InterruptedException;
    }

    static Sender sender(Queue<Integer> queue, Traffic traffic, Integer item) {
        if (traffic == Traffic.BLOCKING && queue instanceof BlockingQueue<Integer> blocking) {
            return () -> {
                blocking.put(item);
                return 1;
            };
        }
        return traffic == Traffic.BATCH ? batchSender(queue, item) : () -> queue.offer(item) ? 1 : 0;
    }

    static Receiver receiver(Queue<Integer> queue, Traffic traffic, PaddedCounter sum) {
        if (traffic == Traffic.BLOCKING && queue instanceof BlockingQueue<Integer> blocking) {
            return () -> add(sum, blocking.take());
        }
        return traffic == Traffic.BATCH ? batchReceiver(queue, sum) : () -> add(sum, queue.poll());
    }

    @SuppressWarnings("unchecked") // A JCTools queue of integers passes messages that are integers.
    private static Sender batchSender(Queue<Integer> queue, Integer item) {
        Integer[] items = new Integer[BATCH];
        Arrays.fill(items, item);
        if (queue instanceof MpmcRingQueue<Integer> ring) {
            return () -> ring.offerAll(items, 0, BATCH);
        } else if (queue instanceof SpmcRingQueue<Integer> ring) {
            return () -> ring.offerAll(items, 0, BATCH);
        } else if (queue instanceof SpscRingQueue<Integer> ring) {
            return () -> ring.offerAll(items, 0, BATCH);
        } else if (queue instanceof BlockingRingQueue<Integer> ring) {
            return () -> ring.offerAll(items, 0, BATCH);
        } else if (queue instanceof MessagePassingQueue<?> messages) {
            MessagePassingQueue.Supplier<Integer> supplier = () -> item;
            return () -> ((MessagePassingQueue<Integer>) messages).fill(supplier, BATCH);
        } else if (queue instanceof ConcurrentLinkedQueue<Integer> linked) {
            List<Integer> list = Arrays.asList(items);
            return () -> linked.addAll(list) ? BATCH : 0;
        }
        return () -> {
            int sent = 0;
            while (sent < BATCH && queue.offer(item)) {
                sent++;
            }
            return sent;
        };
    }

    @SuppressWarnings("unchecked") // As in batchSender().
    private static Receiver batchReceiver(Queue<Integer> queue, PaddedCounter sum) {
        Integer[] items = new Integer[BATCH];
        if (queue instanceof MpmcRingQueue<Integer> ring) {
            return () -> addAll(sum, items, ring.drainTo(items, 0, BATCH));
        } else if (queue instanceof SpmcRingQueue<Integer> ring) {
            return () -> addAll(sum, items, ring.drainTo(items, 0, BATCH));
        } else if (queue instanceof SpscRingQueue<Integer> ring) {
            return () -> addAll(sum, items, ring.drainTo(items, 0, BATCH));
        } else if (queue instanceof BlockingRingQueue<Integer> ring) {
            return () -> addAll(sum, items, ring.drainTo(items, 0, BATCH));
        } else if (queue instanceof MessagePassingQueue<?> messages) {
            MessagePassingQueue.Consumer<Integer> consumer = item -> add(sum, item);
            return () -> ((MessagePassingQueue<Integer>) messages).drain(consumer, BATCH);
        } else if (queue instanceof BlockingQueue<Integer> blocking) {
            List<Integer> list = new ArrayList<>(BATCH);
            return () -> {
                list.clear();
                int count = blocking.drainTo(list, BATCH);
                for (int index = 0; index < count; index++) {
                    add(sum, list.get(index));
                }
                return count;
            };
        }
        return () -> {
            int count = 0;
            while (count < BATCH && add(sum, queue.poll()) > 0) {
                count++;
            }
            return count;
        };
    }

    /** Returns the number of items added: none for null. */
    static int add(PaddedCounter sum, @Nullable Integer item) {
        if (item == null) {
            return 0;
        }
        sum.setPlain(sum.getPlain() + item);
        return 1;
    }

    private static int addAll(PaddedCounter sum, Integer[] items, int count) {
        long total = sum.getPlain();
        for (int index = 0; index < count; index++) {
            total += items[index];
        }
        sum.setPlain(total);
        return count;
    }
}
