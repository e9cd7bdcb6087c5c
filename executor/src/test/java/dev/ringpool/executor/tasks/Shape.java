package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Each parallel call as "visit the indexes from 0 to n", so that one test covers them all. */
enum Shape {
    JOIN_VALUES {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            assertThat(countByJoin(pool, 0, count, body)).isEqualTo(count);
        }
    },
    JOIN_ACTIONS {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            halve(pool, 0, count, body);
        }
    },
    FOR {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            pool.parallelFor(0, count, body);
        }
    },
    FOR_RANGES {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            pool.parallelForRanges(
                    0, count, (from, to) -> IntStream.range(from, to).forEach(body));
        }
    },
    MAP {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            List<Integer> indexes = IntStream.range(0, count).boxed().toList();
            assertThat(pool.<Integer, Integer>map(indexes, index -> index * one(body, index)))
                    .isEqualTo(indexes);
        }
    },
    REDUCE {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            assertThat(pool.<Integer>reduce(0, count, 0, index -> one(body, index), Integer::sum))
                    .isEqualTo(count);
        }
    },
    REDUCE_LONG {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            assertThat(pool.reduceLong(0, count, 0, index -> one(body, index), Long::sum))
                    .isEqualTo(count);
        }
    },
    REDUCE_DOUBLE {
        @Override
        void visit(RingPool pool, int count, IntConsumer body) {
            assertThat(pool.reduceDouble(0, count, 0, index -> one(body, index), Double::sum))
                    .isEqualTo(count);
        }
    };

    /** The count is at least 2. */
    abstract void visit(RingPool pool, int count, IntConsumer body);

    /** Returns what the visit throws, or null. */
    Throwable failureOf(RingPool pool, int count, IntConsumer body) {
        return catchThrowable(() -> visit(pool, count, body));
    }

    private static int one(IntConsumer body, int index) {
        body.accept(index);
        return 1;
    }

    private static int countByJoin(RingPool pool, int from, int to, IntConsumer body) {
        if (to - from == 1) {
            return one(body, from);
        }
        int middle = (from + to) >>> 1;
        return pool.join(
                () -> countByJoin(pool, from, middle, body), () -> countByJoin(pool, middle, to, body), Integer::sum);
    }

    private static void halve(RingPool pool, int from, int to, IntConsumer body) {
        if (to - from == 1) {
            body.accept(from);
        } else {
            int middle = (from + to) >>> 1;
            pool.join(() -> halve(pool, from, middle, body), () -> halve(pool, middle, to, body));
        }
    }
}
