package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A segment of a loop whose body takes one index. */
final class IndexSegment extends Segment<IndexSegment> {
    private final IntConsumer body;

    IndexSegment(int from, int to, IntConsumer body) {
        super(from, to);
        this.body = body;
    }

    @Override
    void advance(@Nullable ForkDeque deque) {
        int index = next;
        int last = end;
        do {
            body.accept(index++);
        } while (index < last && mayGoOn(deque));
        next = index;
    }

    @Override
    IndexSegment sibling(int from, int to) {
        return new IndexSegment(from, to, body);
    }
}
