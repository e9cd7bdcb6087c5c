package dev.ringpool.queues;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/**
 * Recurses until the stack is used up, then tries one ring operation in each frame on the way back. So the overflow
 * strikes at every depth inside that operation in turn. Exits with 1 if a ring is damaged afterwards.
 */
final class StackOverflowProbe {
    private static final int CAPACITY = 1024;
    private static final int FILLED = CAPACITY / 2;
    private static final int SUCCESSES = 100;
    private static final long STACK_BYTES = 256 * 1024;

    private final Queue<Object> queue;
    private final Object[] batch = {"a", "b", "c"};
    private int expectedSize = FILLED;
    private int successes;
    private int overflows;

    private StackOverflowProbe(QueueKind kind) {
        queue = kind.create(CAPACITY);
        while (queue.size() < FILLED) {
            queue.add(queue.size());
        }
    }

    public static void main(String[] arguments) throws InterruptedException {
        Thread thread = new Thread(null, StackOverflowProbe::probeAllRings, "probe", STACK_BYTES);
        thread.setUncaughtExceptionHandler((failed, failure) -> {
            failure.printStackTrace();
            System.exit(1);
        });
        thread.start();
        thread.join();
    }

    private static void probeAllRings() {
        for (QueueKind kind : QueueKind.rings().toList()) {
            List<String> calls = new ArrayList<>(List.of("offer", "offerAll", "poll", "drainTo"));
            if (kind.removesFromMiddle()) {
                calls.addAll(List.of("removeOldest", "remove", "removeIf", "iteratorRemove", "drainToCollection"));
            }
            for (String call : calls) {
                // A damaged ring can hang, and then the last line printed names the call.
                System.out.println(kind + " " + call);
                new StackOverflowProbe(kind).probe(call);
            }
        }
        for (String call : List.of("remove", "poll")) {
            System.out.println(call + " with parked producers");
            new StackOverflowProbe(QueueKind.BLOCKING_RING).probeWithParkedProducers(call);
        }
    }

    /** Each producer has to get the room that was made for it, though the stack runs out while it is being woken. */
    private void probeWithParkedProducers(String call) {
        BlockingQueue<Object> blocking = (BlockingQueue<Object>) queue;
        while (queue.size() < CAPACITY) {
            queue.add(queue.size());
        }
        expectedSize = CAPACITY;
        List<Thread> producers = new ArrayList<>();
        for (int i = 0; i < SUCCESSES; i++) {
            producers.add(new Thread(new FutureTask<>(() -> {
                blocking.put("late");
                return null;
            })));
            producers.get(i).start();
        }
        for (Thread producer : producers) {
            while (producer.getState() != Thread.State.WAITING) {
                LockSupport.parkNanos(100_000);
            }
        }
        descend(
                call.equals("poll")
                        ? () -> queue.poll() == null ? 0 : -1
                        : () -> queue.remove(CAPACITY - expectedSize + 1) ? -1 : 0);
        require(overflows > 0 && expectedSize == CAPACITY - SUCCESSES, "not every call took an element");
        try {
            // A poll may leave its wake-up to the next thread that has to wait.
            for (int left = call.equals("poll") ? CAPACITY : 0; left > 0; left--) {
                blocking.take();
            }
            for (Thread producer : producers) {
                producer.join();
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        require(queue.size() == (call.equals("poll") ? 0 : CAPACITY), "size is " + queue.size());
    }

    private void probe(String call) {
        IntSupplier sizeChange = switch (call) {
            case "offer" -> () -> queue.offer("a") ? 1 : 0;
            case "offerAll" -> () -> Batches.offerAll(queue, batch, 0, batch.length);
            case "poll" -> () -> queue.poll() == null ? 0 : -1;
            case "removeOldest" -> () -> queue.remove(queue.peek()) ? -1 : 0;
            case "remove" -> () -> queue.remove(FILLED - expectedSize + 1) ? -1 : 0;
            case "removeIf" -> () -> queue.removeIf(element -> element.equals(expectedSize - 1)) ? -1 : 0;
            case "iteratorRemove" -> this::removeSecond;
            case "drainToCollection" -> () -> -((BlockingQueue<Object>) queue).drainTo(new ArrayList<>(), 1);
            default -> () -> -Batches.drainTo(queue, batch, 0, batch.length);
        };
        // Once with room to spare, so that no class is first initialized without stack.
        expectedSize += sizeChange.getAsInt();
        descend(sizeChange);
        require(overflows > 0 && successes == SUCCESSES, "the stack never ran out inside the call");
        require(queue.size() == expectedSize, "size is " + queue.size() + ", not " + expectedSize);
        require(queue.toArray().length == expectedSize, "an iterator misses elements");
        // A full lap finds a reservation left open and a slot left uncleared.
        for (int i = 0; i < CAPACITY; i++) {
            require(queue.offer(queue.remove()), "no room");
        }
    }

    private int removeSecond() {
        Iterator<Object> iterator = queue.iterator();
        iterator.next();
        iterator.next();
        iterator.remove();
        return -1;
    }

    @SuppressWarnings("InfiniteRecursion")
    private void descend(IntSupplier sizeChange) {
        try {
            descend(sizeChange);
        } catch (StackOverflowError bottom) {
            // The way back starts here.
        }
        if (successes < SUCCESSES) {
            try {
                expectedSize += sizeChange.getAsInt();
                successes++;
            } catch (StackOverflowError inside) {
                overflows++;
            }
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
