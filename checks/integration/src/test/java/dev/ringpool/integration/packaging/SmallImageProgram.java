package dev.ringpool.integration.packaging;

import dev.ringpool.executor.RingPool;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** Runs inside the image of {@link JlinkIT}. It asks for JMX, and does what Flight Recorder would record. */
public final class SmallImageProgram {
    private SmallImageProgram() {}

    public static void main(String[] args) throws Exception {
        RingPool pool = RingPool.builder()
                .workers(1)
                .queueCapacity(1)
                .recordTimes(true)
                .jmx(true)
                .build();
        try (pool) {
            pool.pause();
            Future<Integer> queued = pool.submit(() -> 42);
            try {
                pool.execute(() -> {});
            } catch (RejectedExecutionException expected) {
                System.out.println("rejected");
            }
            pool.resize(2);
            pool.resume();
            System.out.println("submitted " + queued.get());
            System.out.println("reduced " + pool.reduceLong(0, 100, 0, index -> index, Long::sum));
            System.out.println(
                    "timed " + pool.schedule(() -> 7, 1, TimeUnit.MILLISECONDS).get());
        }
        System.out.println("counted " + pool.stats().rejected());
        System.out.println("terminated " + pool.isTerminated());
    }
}
