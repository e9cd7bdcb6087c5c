package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** Chains of tasks, each of which executes its successor. */
final class Relay implements Trial {
    private static final int CHAINS = 8;
    private static final int HOPS = 50_000;

    /** A chain's count sits in the middle of an array, with 128 bytes of padding on each side. */
    private static final int MIDDLE = 16;

    private final ExecutorService pool;

    Relay(ExecutorService pool) {
        this.pool = pool;
    }

    @Override
    public long runRound() throws InterruptedException {
        CountDownLatch arrived = new CountDownLatch(CHAINS);
        List<Chain> chains =
                Stream.generate(() -> new Chain(pool, arrived)).limit(CHAINS).toList();
        chains.forEach(pool::execute);
        arrived.await();
        for (Chain chain : chains) {
            Checks.expect("hops of a chain", HOPS, chain.hops[MIDDLE]);
        }
        return (long) CHAINS * HOPS;
    }

    private static final class Chain implements Runnable {
        private final ExecutorService pool;
        private final CountDownLatch arrived;

        /** Written by the chain's one running task. The pool's hand-over orders the writes. */
        private final long[] hops = new long[2 * MIDDLE + 1];

        Chain(ExecutorService pool, CountDownLatch arrived) {
            this.pool = pool;
            this.arrived = arrived;
        }

        @Override
        public void run() {
            hops[MIDDLE]++;
            if (hops[MIDDLE] < HOPS) {
                pool.execute(this);
            } else {
                arrived.countDown();
            }
        }
    }
}
