package dev.ringpool.checks.swap;

import dev.ringpool.checks.swap.Program.Meet;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.SynchronousQueue;

/** Where the tasks of one group wait for each other. */
final class Meeting {
    private final Meet meet;
    private final CountDownLatch latch;
    private final CyclicBarrier barrier;
    private final SynchronousQueue<Integer> pipe = new SynchronousQueue<>();

    Meeting(Meet meet) {
        this.meet = meet;
        this.latch = new CountDownLatch(meet.size());
        this.barrier = new CyclicBarrier(meet.size());
    }

    void attend(int task) throws InterruptedException, BrokenBarrierException {
        switch (meet.venue()) {
            case LATCH -> {
                latch.countDown();
                latch.await();
            }
            case BARRIER -> barrier.await();
            case SYNCHRONOUS_QUEUE -> {
                if (task != meet.leader()) {
                    pipe.put(task);
                    return;
                }
                for (int guest = 1; guest < meet.size(); guest++) {
                    pipe.take();
                }
            }
        }
    }
}
