package dev.ringpool.bench.queues;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.queues.Ends.Receiver;
import dev.ringpool.bench.queues.Ends.Sender;
import dev.ringpool.bench.queues.QueueContender.Trait;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Producers and consumers that run without pause from the first round to the last. A round sleeps, and counts the items
 * that arrived meanwhile. Whatever the queue, a failed offer or an empty poll is answered by one yield.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding is part of what is measured.
public final class QueueTrial implements Trial {
    private static final long ROUND_MILLIS = 20;
    private static final long REST_MILLIS = 30;

    /** Attempts per call of the inner loop, which returns this often so that it is compiled as a whole method. */
    private static final int STRETCH = 512;

    private final Queue<Integer> queue;
    private final int capacity;
    private final boolean unbounded;
    private final List<Thread> threads = new ArrayList<>();

    /** One for each producer, written by that producer. */
    private final PaddedCounter[] sent;

    /** One for each consumer, written by that consumer. */
    private final PaddedCounter[] received;

    /** The sum of the items that each consumer got, written by that consumer and read once it has ended. */
    private final PaddedCounter[] sums;

    /** Written by the benchmark thread. */
    private long[] sentAtLastLook;

    /** Written by the benchmark thread. */
    private volatile boolean running = true;

    /** Closed by the benchmark thread for a rest, and otherwise open. */
    private volatile CountDownLatch gate = new CountDownLatch(0);

    /** Makes the queue and starts the threads. */
    public QueueTrial(QueueContender contender, Traffic traffic, int producers, int consumers, int capacity) {
        this.capacity = capacity;
        queue = contender.factory().apply(capacity);
        unbounded = contender.traits().contains(Trait.UNBOUNDED);
        sent = counters(producers);
        received = counters(consumers);
        sums = counters(consumers);
        sentAtLastLook = new long[producers];
        // Moves the queue to the old generation, where a long-lived one is. The items are made afterwards.
        System.gc();
        for (int index = 0; index < producers; index++) {
            int producer = index;
            addThread(
                    "producer-" + index,
                    () -> produce(Ends.sender(queue, traffic, itemOf(producer)), sent[producer], traffic));
        }
        for (int index = 0; index < consumers; index++) {
            int consumer = index;
            addThread(
                    "consumer-" + index,
                    () -> consume(Ends.receiver(queue, traffic, sums[consumer]), received[consumer]));
        }
        threads.forEach(Thread::start);
    }

    @Override
    public long runRound() throws InterruptedException {
        long before = total(received);
        Thread.sleep(ROUND_MILLIS);
        return total(received) - before;
    }

    /** Many threads that spin or yield starve the compiler, which would favour the queues whose threads park. */
    @Override
    public void rest() throws InterruptedException {
        gate = new CountDownLatch(1);
        try {
            Thread.sleep(REST_MILLIS);
        } finally {
            gate.countDown();
        }
    }

    @Override
    public Map<String, Double> forkFigures() {
        long[] before = sentAtLastLook;
        long[] now = Arrays.stream(sent).mapToLong(PaddedCounter::get).toArray();
        sentAtLastLook = now;
        LongSummaryStatistics shares = IntStream.range(0, now.length)
                .mapToLong(index -> now[index] - before[index])
                .summaryStatistics();
        return now.length > 1 && shares.getSum() > 0
                ? Map.of(Figures.FAIR_SHARE, shares.getMin() / shares.getAverage())
                : Map.of();
    }

    /** Stops the threads, and checks that what was sent is what arrived or is still queued. */
    @Override
    public void finish() throws InterruptedException {
        running = false;
        threads.forEach(Thread::interrupt);
        for (Thread thread : threads) {
            thread.join();
        }
        long left = 0;
        while (Ends.add(sums[0], queue.poll()) > 0) {
            left++;
        }
        Checks.expect("number of items", total(sent), total(received) + left);
        Checks.expect(
                "sum of items",
                IntStream.range(0, sent.length)
                        .mapToLong(producer -> sent[producer].get() * itemOf(producer))
                        .sum(),
                total(sums));
    }

    private void produce(Sender sender, PaddedCounter count, Traffic traffic) throws InterruptedException {
        // An unbounded queue would outgrow the heap, so between stretches it is treated as full at the capacity.
        int itemsPerAttempt = traffic == Traffic.BATCH ? Ends.BATCH : 1;
        int attempts = unbounded ? Math.max(1, Math.min(STRETCH, capacity / itemsPerAttempt)) : STRETCH;
        while (running) {
            gate.await();
            if (unbounded && total(sent) - total(received) >= capacity) {
                Thread.yield();
            } else {
                sendStretch(sender, count, attempts);
            }
        }
    }

    private void sendStretch(Sender sender, PaddedCounter count, int attempts) throws InterruptedException {
        long total = count.getPlain();
        for (int attempt = 0; attempt < attempts && running; attempt++) {
            total = tally(count, total, sender.send());
        }
    }

    private void consume(Receiver receiver, PaddedCounter count) throws InterruptedException {
        while (running) {
            gate.await();
            receiveStretch(receiver, count);
        }
    }

    private void receiveStretch(Receiver receiver, PaddedCounter count) throws InterruptedException {
        long total = count.getPlain();
        for (int attempt = 0; attempt < STRETCH && running; attempt++) {
            total = tally(count, total, receiver.receive());
        }
    }

    private static long tally(PaddedCounter count, long total, int moved) {
        if (moved == 0) {
            Thread.yield();
        } else {
            count.setOpaque(total + moved);
        }
        return total + moved;
    }

    private interface Loop {
        void run() throws InterruptedException;
    }

    private void addThread(String name, Loop loop) {
        Thread thread = new Thread(
                () -> {
                    try {
                        loop.run();
                    } catch (InterruptedException stoppedInPutOrTake) {
                        Thread.currentThread().interrupt();
                    }
                },
                name);
        thread.setDaemon(true);
        threads.add(thread);
    }

    /** Differs from producer to producer, and lies beyond the cache of boxed integers. */
    private static int itemOf(int producer) {
        return 1000 + producer;
    }

    private static PaddedCounter[] counters(int count) {
        return Stream.generate(PaddedCounter::new).limit(count).toArray(PaddedCounter[]::new);
    }

    private static long total(PaddedCounter[] counters) {
        long total = 0;
        for (PaddedCounter counter : counters) {
            total += counter.get();
        }
        return total;
    }
}
