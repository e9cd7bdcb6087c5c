package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import org.jspecify.annotations.Nullable;

/** A segment of a loop whose body takes a sub-range. It times the body to choose the length of the next. */
final class RangeSegment extends Segment<RangeSegment> {
    /** Long enough to hide the clock read, and short enough that a waiting thief hardly notices. */
    private static final long CHUNK_NANOS = 20_000;

    /** Limits what one call can swallow when a cheap stretch of the range turns expensive. */
    private static final int LEAST_CHUNKS_PER_WORKER = 64;

    private final Parallel.RangeBody body;
    private final long largestChunk;
    private long chunk;

    RangeSegment(int from, int to, int workers, Parallel.RangeBody body) {
        this(from, to, body, Math.max(1, ((long) to - from) / workers / LEAST_CHUNKS_PER_WORKER), 1);
    }

    private RangeSegment(int from, int to, Parallel.RangeBody body, long largestChunk, long chunk) {
        super(from, to);
        this.body = body;
        this.largestChunk = largestChunk;
        this.chunk = chunk;
    }

    @Override
    void advance(@Nullable ForkDeque deque) {
        long length = Math.min(chunk, remaining());
        int from = next;
        next = (int) (from + length);
        long start = System.nanoTime();
        body.accept(from, next);
        long fits = CHUNK_NANOS * length / Math.max(1, System.nanoTime() - start);
        chunk = Math.max(1, Math.min(fits, Math.min(2 * chunk, largestChunk)));
    }

    @Override
    long grain() {
        return chunk;
    }

    @Override
    RangeSegment sibling(int from, int to) {
        return new RangeSegment(from, to, body, largestChunk, chunk);
    }
}
