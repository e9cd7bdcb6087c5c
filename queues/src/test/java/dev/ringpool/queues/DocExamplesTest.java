package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The examples of docs/queues.md. */
class DocExamplesTest {
    @Test
    void aFullRingRefusesAnOffer() {
        Queue<String> queue = new MpmcRingQueue<>(2);
        queue.offer("a"); // true
        queue.offer("b"); // true
        queue.offer("c"); // false: full
        String oldest = queue.poll(); // "a"

        assertThat(oldest).isEqualTo("a");
        assertThat(queue).containsExactly("b");
    }

    @Test
    void aBatchMovesAsManyAsFit() {
        MpmcRingQueue<String> queue = new MpmcRingQueue<>(3);
        String[] words = {"a", "b", "c", "d"};
        int added = queue.offerAll(words, 0, words.length); // 3: as many as fit

        String[] buffer = new String[64];
        int moved = queue.drainTo(buffer, 0, buffer.length); // 3

        assertThat(List.of(added, moved)).containsOnly(3);
        assertThat(buffer).startsWith("a", "b", "c", null);
    }

    @Test
    void autoFollowsTheExpectedThreads() {
        MpmcRingQueue<String> queue = new MpmcRingQueue<>(1024, CommitWait.AUTO, 8); // 8 producers and consumers in all
        queue.expectThreads(10_000); // the count has changed
        CommitWait wait = queue.commitWaitInForce(); // YIELD

        assertThat(wait).isEqualTo(CommitWait.YIELD);
    }

    @Test
    void aConsumerDrainsUntilTheRingIsClosedAndEmpty() {
        MpmcRingQueue<Integer> queue = new MpmcRingQueue<>(1_000);
        List<Integer> sent = IntStream.range(0, 1_000).boxed().toList();
        List<Integer> received = new ArrayList<>();
        try (TestThreads others = new TestThreads()) {
            others.run(() -> {
                queue.addAll(sent);
                queue.close();
            });
            while (!queue.isClosed() || !queue.isEmpty()) {
                if (queue.drain(received::add, 64) == 0) {
                    Thread.onSpinWait();
                }
            }
        }
        assertThat(received).isEqualTo(sent);
    }

    @Test
    void theBlockingRingServesAStockExecutor() throws Exception {
        ExecutorService pool = new ThreadPoolExecutor(4, 4, 0, TimeUnit.SECONDS, new BlockingRingQueue<>(10_000));
        try {
            // The first four tasks start the threads, and only later ones pass through the queue.
            for (int i = 0; i < 8; i++) {
                assertThat(pool.submit(() -> "done").get()).isEqualTo("done");
            }
        } finally {
            pool.shutdown();
        }
    }
}
