package dev.ringpool.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ThreadUsageTest {
    private static final int MB = 1 << 20;

    private final ExecutorService harness = Executors.newSingleThreadExecutor();
    private final ExecutorService contender = Executors.newSingleThreadExecutor();

    @AfterEach
    void stop() {
        harness.shutdownNow();
        contender.shutdownNow();
    }

    @Test
    void countsTheCallerAndLaterThreadsButNotThoseThatWereThereBefore() throws Exception {
        allocateOn(harness, 1);
        Set<Long> bystanders = ThreadUsage.otherThreads();
        ThreadUsage before = new ThreadUsage(bystanders);

        allocateOn(harness, 16 * MB);
        allocateOn(contender, 4 * MB);
        byte[] own = new byte[2 * MB];

        long counted = new ThreadUsage(bystanders).bytesSince(before);
        assertThat(counted).isBetween(4L * MB + own.length, 16L * MB);
    }

    private static void allocateOn(ExecutorService thread, int bytes) throws Exception {
        assertThat(thread.submit(() -> new byte[bytes]).get()).hasSize(bytes);
    }
}
