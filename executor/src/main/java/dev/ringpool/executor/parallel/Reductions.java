package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The segments of a reduction: the same steps once for each type of value, so that numbers are not boxed. */
final class Reductions {
    private Reductions() {}

    static final class OfObject<R extends @Nullable Object> extends Segment<OfObject<R>> {
        private final IntFunction<? extends R> mapper;
        private final BinaryOperator<R> combine;

        /** Only the leftmost segment starts from its initial value; the others start from their first index. */
        private boolean started;

        R result;

        OfObject(
                int from,
                int to,
                boolean leftmost,
                R initial,
                IntFunction<? extends R> mapper,
                BinaryOperator<R> combine) {
            super(from, to);
            this.started = leftmost;
            this.result = initial;
            this.mapper = mapper;
            this.combine = combine;
        }

        @Override
        void advance(@Nullable ForkDeque deque) {
            int index = next;
            R first = mapper.apply(index++);
            R total = started ? combine.apply(result, first) : first;
            while (index < end && mayGoOn(deque)) {
                total = combine.apply(total, mapper.apply(index++));
            }
            started = true;
            result = total;
            next = index;
        }

        @Override
        OfObject<R> sibling(int from, int to) {
            return new OfObject<>(from, to, false, result, mapper, combine);
        }

        @Override
        void append(OfObject<R> right) {
            result = combine.apply(result, right.result);
        }
    }

    static final class OfLong extends Segment<OfLong> {
        private final IntToLongFunction mapper;
        private final LongBinaryOperator combine;

        /** Only the leftmost segment starts from its initial value; the others start from their first index. */
        private boolean started;

        long result;

        OfLong(int from, int to, boolean leftmost, long initial, IntToLongFunction mapper, LongBinaryOperator combine) {
            super(from, to);
            this.started = leftmost;
            this.result = initial;
            this.mapper = mapper;
            this.combine = combine;
        }

        @Override
        void advance(@Nullable ForkDeque deque) {
            int index = next;
            long first = mapper.applyAsLong(index++);
            long total = started ? combine.applyAsLong(result, first) : first;
            while (index < end && mayGoOn(deque)) {
                total = combine.applyAsLong(total, mapper.applyAsLong(index++));
            }
            started = true;
            result = total;
            next = index;
        }

        @Override
        OfLong sibling(int from, int to) {
            return new OfLong(from, to, false, result, mapper, combine);
        }

        @Override
        void append(OfLong right) {
            result = combine.applyAsLong(result, right.result);
        }
    }

    static final class OfDouble extends Segment<OfDouble> {
        private final IntToDoubleFunction mapper;
        private final DoubleBinaryOperator combine;

        /** Only the leftmost segment starts from its initial value; the others start from their first index. */
        private boolean started;

        double result;

        OfDouble(
                int from,
                int to,
                boolean leftmost,
                double initial,
                IntToDoubleFunction mapper,
                DoubleBinaryOperator combine) {
            super(from, to);
            this.started = leftmost;
            this.result = initial;
            this.mapper = mapper;
            this.combine = combine;
        }

        @Override
        void advance(@Nullable ForkDeque deque) {
            int index = next;
            double first = mapper.applyAsDouble(index++);
            double total = started ? combine.applyAsDouble(result, first) : first;
            while (index < end && mayGoOn(deque)) {
                total = combine.applyAsDouble(total, mapper.applyAsDouble(index++));
            }
            started = true;
            result = total;
            next = index;
        }

        @Override
        OfDouble sibling(int from, int to) {
            return new OfDouble(from, to, false, result, mapper, combine);
        }

        @Override
        void append(OfDouble right) {
            result = combine.applyAsDouble(result, right.result);
        }
    }
}
