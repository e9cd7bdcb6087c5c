package dev.ringpool.queues;

import java.util.Arrays;
import java.util.Queue;
import java.util.function.IntSupplier;

/**
 * Recurses until the stack is used up, then tries one ring operation in each frame on the way back. So the overflow
 * strikes at every depth inside that operation in turn. Exits with 1 if a ring is damaged afterwards.
 */
final class StackOverflowProbe {
    private static final int CAPACITY = 4096;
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
            queue.add("filler");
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
            for (String call : Arrays.asList("offer", "offerAll", "poll", "drainTo")) {
                // A damaged ring can hang, and then the last line printed names the call.
                System.out.println(kind + " " + call);
                new StackOverflowProbe(kind).probe(call);
            }
        }
    }

    private void probe(String call) {
        IntSupplier sizeChange = switch (call) {
            case "offer" -> () -> queue.offer("a") ? 1 : 0;
            case "offerAll" -> () -> Batches.offerAll(queue, batch, 0, batch.length);
            case "poll" -> () -> queue.poll() == null ? 0 : -1;
            default -> () -> -Batches.drainTo(queue, batch, 0, batch.length);
        };
        // Once with room to spare, so that no class is first initialized without stack.
        expectedSize += sizeChange.getAsInt();
        descend(sizeChange);
        require(overflows > 0 && successes == SUCCESSES, "the stack never ran out inside the call");
        require(queue.size() == expectedSize, "size is " + queue.size() + ", not " + expectedSize);
        // A full lap finds a reservation left open and a slot left uncleared.
        for (int i = 0; i < CAPACITY; i++) {
            require(queue.offer(queue.remove()), "no room");
        }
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
