package dev.ringpool.queues;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An element that the target of a drain has refused is in the blocking ring for every call, whatever ran meanwhile. */
class RefusedElementsTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final BlockingRingQueue<Object> queue = new BlockingRingQueue<>(3);

    private static <E> Collection<E> target(Predicate<E> accepts) {
        return new AbstractCollection<>() {
            @Override
            public boolean add(E element) {
                if (!accepts.test(element)) {
                    throw new IllegalStateException();
                }
                return true;
            }

            @Override
            public Iterator<E> iterator() {
                return Collections.emptyIterator();
            }

            @Override
            public int size() {
                return 0;
            }
        };
    }

    private void refuseOldestAfter(Runnable meanwhile) {
        assertThatIllegalStateException()
                .isThrownBy(() -> queue.drainTo(target(element -> {
                    meanwhile.run();
                    return false;
                })));
    }

    private void refuseOldestOf(Object... elements) {
        queue.clear();
        queue.addAll(List.of(elements));
        refuseOldestAfter(() -> {});
    }

    @Test
    void itCountsAgainstTheCapacity() throws Exception {
        refuseOldestOf("a");
        assertThat(queue.offerAll(new Object[] {"b", "c", "d"}, 0, 3)).isEqualTo(2);
        assertThat(queue.offer("x")).isFalse();
        assertThat(queue.offer("x", 0, SECONDS)).isFalse();
        assertThat(queue).containsExactly("a", "b", "c");
    }

    @Test
    void itIsKeptEvenIfItsPlaceWasTaken() {
        queue.addAll(List.of("a", "b", "c"));
        refuseOldestAfter(() -> queue.add("d"));
        assertThat(queue).containsExactly("a", "b", "c", "d");
        assertThat(queue.remainingCapacity()).isZero();
        assertThat(queue.poll()).isEqualTo("a");
        assertThat(queue.offer("x")).isFalse();
    }

    @Test
    void itWakesAConsumerThatParkedMeanwhile() throws Exception {
        queue.add("a");
        refuseOldestAfter(
                () -> others.run(() -> assertThat(queue.take()).isEqualTo("a")).awaitParked());
        others.finish();
    }

    @Test
    void everyWayOfTakingItReleasesAParkedProducer() throws Exception {
        List<TestThreads.Job> ways = List.of(
                queue::poll,
                queue::take,
                () -> queue.remove("a"),
                () -> queue.removeIf("a"::equals),
                () -> queue.drainTo(new Object[1], 0, 1),
                () -> queue.drainTo(target(element -> true), 1),
                () -> {
                    Iterator<Object> iterator = queue.iterator();
                    iterator.next();
                    iterator.remove();
                    assertThatIllegalStateException().isThrownBy(iterator::remove);
                });
        for (TestThreads.Job way : ways) {
            refuseOldestOf("a", "b", "c");
            var producer = others.run(() -> queue.put("x")).awaitParked();
            way.run();
            producer.result();
            assertThat(queue).containsExactly("b", "c", "x");
        }
    }

    @Test
    void bulkCallsTakeItTogetherWithTheRestOrNotAtAll() {
        refuseOldestOf("a", 1, "c");
        assertThatThrownBy(() -> queue.drainTo(new String[3], 0, 3)).isInstanceOf(ArrayStoreException.class);
        assertThatThrownBy(() -> queue.drainTo(new Integer[2], 0, 2)).isInstanceOf(ArrayStoreException.class);
        assertThatThrownBy(() -> queue.removeIf(element -> ((String) element).length() == 1))
                .isInstanceOf(ClassCastException.class);
        Object[] all = new Object[4];
        assertThat(queue.drainTo(all, 1, 3)).isEqualTo(3);
        assertThat(all).containsExactly(null, "a", 1, "c");
        refuseOldestOf("a", 1, "c");
        queue.removeIf(String.class::isInstance);
        assertThat(queue).containsExactly(1);
    }

    @Test
    void eachElementLeavesOnceWhileTargetsKeepRefusing() throws Exception {
        int count = 5_000;
        BlockingRingQueue<Integer> numbers = new BlockingRingQueue<>(4);
        AtomicIntegerArray departures = new AtomicIntegerArray(count);
        AtomicInteger left = new AtomicInteger(count);
        AtomicInteger adds = new AtomicInteger();
        Collection<Integer> moody = target(number -> {
            if (adds.incrementAndGet() % 3 == 0) {
                return false;
            }
            departures.incrementAndGet(number);
            left.decrementAndGet();
            return true;
        });
        for (int i = 0; i < 2; i++) {
            others.run(() -> {
                while (left.get() > 0) {
                    try {
                        numbers.drainTo(moody);
                    } catch (IllegalStateException refusal) {
                        assertThat(numbers.size()).isLessThanOrEqualTo(4 + 2);
                    }
                    TestThreads.pause();
                }
            });
        }
        others.run(() -> {
            for (int number = 0; number < count; number++) {
                numbers.put(number);
            }
        });
        others.finish();
        assertThat(departures).containsOnly(1);
    }
}
