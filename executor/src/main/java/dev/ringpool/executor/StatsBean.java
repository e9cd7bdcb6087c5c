package dev.ringpool.executor;

import java.util.function.Supplier;

/** Answers each JMX read from a fresh snapshot. */
final class StatsBean implements RingPoolMXBean {
    private static final long NOT_RECORDED = -1;

    private final Supplier<RingPoolStats> stats;

    StatsBean(Supplier<RingPoolStats> stats) {
        this.stats = stats;
    }

    @Override
    public String getName() {
        return stats.get().name();
    }

    @Override
    public String getState() {
        return stats.get().state().name();
    }

    @Override
    public int getWorkers() {
        return stats.get().workers();
    }

    @Override
    public int getThreads() {
        return stats.get().threads();
    }

    @Override
    public int getPeakThreads() {
        return stats.get().peakThreads();
    }

    @Override
    public int getActive() {
        return stats.get().active();
    }

    @Override
    public long getSubmitted() {
        return stats.get().submitted();
    }

    @Override
    public long getCompleted() {
        return stats.get().completed();
    }

    @Override
    public long getFailed() {
        return stats.get().failed();
    }

    @Override
    public long getRejected() {
        return stats.get().rejected();
    }

    @Override
    public long getRemoved() {
        return stats.get().removed();
    }

    @Override
    public long getQueued() {
        return stats.get().queued();
    }

    @Override
    public int getRemainingCapacity() {
        return stats.get().remainingCapacity();
    }

    @Override
    public long getSteals() {
        return stats.get().steals();
    }

    @Override
    public long getParks() {
        return stats.get().parks();
    }

    @Override
    public long getRescues() {
        return stats.get().rescues();
    }

    @Override
    public long getCommitWaits() {
        return stats.get().commitWaits();
    }

    @Override
    public String getCommitWait() {
        return stats.get().commitWait().name();
    }

    @Override
    public long getMeanQueueWaitNanos() {
        return stats.get().queueWait().map(times -> times.mean().toNanos()).orElse(NOT_RECORDED);
    }

    @Override
    public long getMaxQueueWaitNanos() {
        return stats.get().queueWait().map(times -> times.max().toNanos()).orElse(NOT_RECORDED);
    }

    @Override
    public long getMeanRunTimeNanos() {
        return stats.get().runTime().map(times -> times.mean().toNanos()).orElse(NOT_RECORDED);
    }

    @Override
    public long getMaxRunTimeNanos() {
        return stats.get().runTime().map(times -> times.max().toNanos()).orElse(NOT_RECORDED);
    }
}
