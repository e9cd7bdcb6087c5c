package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Compares each structure with a plain list, over random sequences of calls. */
class QueueModelTest {
    /** A damaged ring waits for ever, and JUnit's default timeout does not reach jqwik's properties. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    enum Call {
        OFFER,
        OFFER_TWICE,
        POLL,
        OFFER_ALL,
        DRAIN_TO,
        REMOVE,
        REMOVE_IF,
        ITERATOR_REMOVE
    }

    record Step(Call call, int number) {}

    @Provide
    Arbitrary<List<Step>> steps() {
        return Combinators.combine(
                        Arbitraries.of(Call.class), Arbitraries.integers().between(0, 4))
                .as(Step::new)
                .list()
                .ofMaxSize(60);
    }

    @Provide
    Arbitrary<Long> starts() {
        return Arbitraries.of(0L, (1L << 31) - 3, (1L << 32) - 3);
    }

    @Property(tries = 200, seed = "20261221")
    void everyStructureBehavesLikeAList(
            @ForAll @IntRange(min = 1, max = 9) int capacity,
            @ForAll("starts") long start,
            @ForAll("steps") List<Step> steps) {
        assertTimeoutPreemptively(PATIENCE, () -> {
            for (QueueKind kind : QueueKind.values()) {
                Comparison comparison = new Comparison(kind, capacity, start);
                steps.forEach(comparison::apply);
            }
        });
    }

    /** The elements are all different, so the iterator must return a subsequence, and remove exactly what it names. */
    @Property(tries = 500, seed = "20261221")
    void aBlockingRingsIteratorKeepsItsPlaceAcrossRemovals(
            @ForAll @IntRange(min = 1, max = 12) int capacity, @ForAll("steps") List<Step> steps) {
        assertTimeoutPreemptively(PATIENCE, () -> iterateWhileChanging(capacity, steps));
    }

    private static void iterateWhileChanging(int capacity, List<Step> steps) {
        Queue<Integer> queue = QueueKind.BLOCKING_RING.create(capacity);
        List<Integer> model = new ArrayList<>();
        int fresh = 0;
        while (queue.offer(fresh)) {
            model.add(fresh++);
        }
        Iterator<Integer> iterator = queue.iterator();
        List<Integer> seen = new ArrayList<>();
        boolean mayRemove = false;
        for (Step step : steps) {
            switch (step.call()) {
                case OFFER -> {
                    if (queue.offer(fresh)) {
                        model.add(fresh++);
                    }
                }
                case POLL -> model.remove(queue.poll());
                case REMOVE, REMOVE_IF -> {
                    int modulus = step.call() == Call.REMOVE ? 11 : 5;
                    assertThat(queue.removeIf(element -> element % modulus == step.number()))
                            .isEqualTo(model.removeIf(element -> element % modulus == step.number()));
                }
                case ITERATOR_REMOVE -> {
                    if (mayRemove) {
                        iterator.remove();
                        model.remove(seen.get(seen.size() - 1));
                        mayRemove = false;
                    }
                }
                default -> {
                    if (iterator.hasNext()) {
                        seen.add(iterator.next());
                        mayRemove = true;
                    }
                }
            }
            // Only now and then: a look finishes a commit that was left open, and so could hide a fault.
            if (step.number() == 0) {
                assertThat(List.copyOf(queue)).isEqualTo(model);
            }
        }
        assertThat(List.copyOf(queue)).isEqualTo(model);
        iterator.forEachRemaining(seen::add);
        model.removeIf(element -> element >= capacity);
        assertThat(seen).isSorted().doesNotHaveDuplicates().allMatch(element -> element < capacity);
        assertThat(model).isSubsetOf(seen);
    }

    private static final class Comparison {
        private final QueueKind kind;
        private final int capacity;
        private final Queue<Integer> queue;
        private final List<Integer> model = new ArrayList<>();

        Comparison(QueueKind kind, int capacity, long start) {
            this.kind = kind;
            this.capacity = kind.isBounded() ? capacity : Integer.MAX_VALUE;
            queue = kind.create(capacity, start);
        }

        void apply(Step step) {
            Integer number = step.number();
            switch (step.call()) {
                case OFFER -> offer(number);
                case OFFER_TWICE -> List.of(number, number + 1).forEach(this::offer);
                case POLL -> assertThat(queue.poll()).isEqualTo(model.isEmpty() ? null : model.remove(0));
                case OFFER_ALL, DRAIN_TO -> {
                    if (kind.isRing()) {
                        batch(step.call(), number);
                    }
                }
                case REMOVE, REMOVE_IF, ITERATOR_REMOVE -> {
                    if (kind.removesFromMiddle()) {
                        remove(step.call(), number);
                    }
                }
            }
            assertThat(List.of(queue.size(), queue.isEmpty(), queue.contains(number), queue.toString()))
                    .as("%s after %s", kind, step)
                    .isEqualTo(List.of(model.size(), model.isEmpty(), model.contains(number), model.toString()));
            assertThat(queue.peek()).isEqualTo(model.isEmpty() ? null : model.get(0));
        }

        private void offer(Integer element) {
            boolean fits = model.size() < capacity;
            assertThat(queue.offer(element)).isEqualTo(fits);
            if (fits) {
                model.add(kind.isStack() ? 0 : model.size(), element);
            }
        }

        private void batch(Call call, int count) {
            Integer[] array = {0, 1, 2, 3, 4};
            if (call == Call.OFFER_ALL) {
                int fitting = Math.min(count, capacity - model.size());
                assertThat(Batches.offerAll(queue, array, 1, count)).isEqualTo(fitting);
                model.addAll(Arrays.asList(array).subList(1, 1 + fitting));
            } else {
                List<Integer> oldest = model.subList(0, Math.min(count, model.size()));
                int moved = Batches.drainTo(queue, array, 1, count);
                assertThat(Arrays.asList(array).subList(1, 1 + moved)).isEqualTo(oldest);
                oldest.clear();
            }
        }

        private void remove(Call call, Integer number) {
            if (call == Call.REMOVE) {
                assertThat(queue.remove(number)).isEqualTo(model.remove(number));
            } else if (call == Call.REMOVE_IF) {
                assertThat(queue.removeIf(number::equals)).isEqualTo(model.removeIf(number::equals));
            } else if (number < model.size()) {
                Iterator<Integer> iterator = queue.iterator();
                for (int i = 0; i <= number; i++) {
                    iterator.next();
                }
                iterator.remove();
                model.remove(number.intValue());
            }
        }
    }
}
