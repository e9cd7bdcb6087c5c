package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Model checks every structure against a plain deque, at capacities 1 to 4, on seeded random scenarios. */
public class LinearizabilityTest {
    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void everyStructureIsLinearizableAndObstructionFreeWhereItSaysSo() {
        ModelCheck check = new ModelCheck(Operations.class, Specification.class, 60);
        for (QueueKind kind : QueueKind.values()) {
            addScenarios(check, kind, kind.isRing() ? 8 : 4, 2);
        }
        check.run();
    }

    /** A producer really does wait for a consumer that stalls before clearing its slot, and the check must say so. */
    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void aFalseClaimOfObstructionFreedomIsCaught() {
        ModelCheck check = new ModelCheck(Operations.class, Specification.class, 1_000);
        check.add(
                List.of(check.call("create", true, QueueKind.SPMC, 1), check.call("offer", true, 1)),
                List.of(List.of(check.call("poll", false)), List.of(check.call("offer", false, 2))),
                List.of());
        assertThatThrownBy(check::run).hasMessageContaining("non-blocking");
    }

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void twoProducersOnASingleProducerRingAreCaught() {
        ModelCheck check = new ModelCheck(Operations.class, Specification.class, 1_000);
        check.add(
                List.of(check.call("create", true, QueueKind.SPSC, 2)),
                List.of(List.of(check.call("offer", true, 1)), List.of(check.call("offer", true, 2))),
                List.of(check.call("contents", true)));
        assertThatThrownBy(check::run).hasMessageContaining("Invalid execution results");
    }

    @Tag("stress")
    @ParameterizedTest
    @EnumSource
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void staysSoWithThreeThreadsAndMoreInterleavings(QueueKind kind) {
        ModelCheck check = new ModelCheck(Operations.class, Specification.class, 100 * ModelCheck.STRESS_SCALE);
        addScenarios(check, kind, kind.isRing() ? 12 : 4, 3);
        check.run();
    }

    private static void addScenarios(ModelCheck check, QueueKind kind, int count, int threads) {
        Random random = new Random(kind.name().hashCode());
        for (int i = 0; i < count; i++) {
            new Scenario(check, kind, random).add(1 + i % 4, threads);
        }
    }

    /** Thread 0 produces and thread 1 consumes. Where roles are shared, every thread does both. */
    private static final class Scenario {
        private static final int CALLS_PER_THREAD = 3;

        private final ModelCheck check;
        private final QueueKind kind;
        private final Random random;
        private int offered;

        Scenario(ModelCheck check, QueueKind kind, Random random) {
            this.check = check;
            this.kind = kind;
            this.random = random;
        }

        void add(int capacity, int threadCount) {
            List<Actor> before = new ArrayList<>(List.of(check.call("create", true, kind, capacity)));
            // Half the scenarios start full, so that the first offers already go a lap ahead of the polls.
            for (int i = random.nextBoolean() ? capacity : random.nextInt(capacity); i > 0; i--) {
                before.add(call("offer"));
            }
            List<List<Actor>> threads = new ArrayList<>();
            for (int thread = 0; thread < threadCount; thread++) {
                List<String> menu = menu(thread);
                threads.add(random.ints(CALLS_PER_THREAD, 0, menu.size())
                        .mapToObj(choice -> call(menu.get(choice)))
                        .toList());
            }
            check.add(before, threads, List.of(call("offer"), call("contents"), call("size"), call("poll")));
        }

        private List<String> menu(int thread) {
            List<String> menu = new ArrayList<>(List.of("peek", "isEmpty"));
            // Counting linked nodes without a lock is exact only at rest.
            menu.add(kind == QueueKind.MICHAEL_SCOTT ? "peek" : "size");
            if (kind == QueueKind.SPSC && thread != 1) {
                menu.set(0, "peekFromOutside");
            }
            if (thread == 0 || kind.sharesProducing()) {
                menu.addAll(Collections.nCopies(4, "offer"));
            }
            if (thread == 1 || kind.sharesConsuming()) {
                menu.addAll(Collections.nCopies(4, "poll"));
            }
            if (kind.isMpmcRing()) {
                menu.addAll(Collections.nCopies(2, "offerTwoOrNone"));
            }
            if (kind.removesFromMiddle()) {
                menu.addAll(Collections.nCopies(4, "remove"));
            }
            return menu;
        }

        private Actor call(String name) {
            return switch (name) {
                case "offer" -> check.call(name, !kind.offersLockFree(), ++offered);
                case "offerTwoOrNone" -> {
                    offered += 2;
                    yield check.call(name, true, offered - 1, offered);
                }
                case "remove" -> check.call(name, true, Math.max(1, offered - random.nextInt(3)));
                case "peekFromOutside" -> check.call("peek", true);
                default -> check.call(name, !kind.pollsLockFree());
            };
        }
    }

    /** The calls of a scenario, on the real structure. */
    public static class Operations {
        Queue<Integer> queue;

        public void create(QueueKind kind, int capacity) {
            queue = QueueKind.createInstrumented(kind, capacity, (1L << 32) - 2);
        }

        public boolean offer(int element) {
            return queue.offer(element);
        }

        public boolean offerTwoOrNone(int first, int second) {
            return ((MpmcRingQueue<Integer>) queue).offerAllOrNone(new Integer[] {first, second}, 0, 2);
        }

        public Integer poll() {
            return queue.poll();
        }

        public Integer peek() {
            return queue.peek();
        }

        public boolean remove(int element) {
            return queue.remove(element);
        }

        public int size() {
            return queue.size();
        }

        public boolean isEmpty() {
            return queue.isEmpty();
        }

        public String contents() {
            return queue.toString();
        }
    }

    /** The same calls on a deque. */
    public static class Specification extends Operations {
        private int capacity;

        @Override
        public void create(QueueKind kind, int capacity) {
            this.capacity = kind.isBounded() ? capacity : Integer.MAX_VALUE;
            queue = kind.isStack() ? Collections.asLifoQueue(new ArrayDeque<>()) : new ArrayDeque<>();
        }

        @Override
        public boolean offer(int element) {
            return size() < capacity && queue.add(element);
        }

        @Override
        public boolean offerTwoOrNone(int first, int second) {
            return size() + 2 <= capacity && queue.addAll(List.of(first, second));
        }
    }
}
