package dev.ringpool.executor.scheduler.queue;

import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.race;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.queues.CommitWait;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The two chains of rings on their own. Producer p adds 100p, 100p + 1, ..., so order and loss both show. */
public final class ChainScenarios {
    private static final int PRODUCER_SPAN = 100;

    private ChainScenarios() {}

    public static void workerRingAgainstThieves() throws Exception {
        LocalQueue queue = new LocalQueue();
        List<Object> added = new ArrayList<>();
        List<List<Object>> taken = lists(4);
        race(
                () -> {
                    // Enough for a lap of the first ring, or for growth if the thieves are slow.
                    while (added.size() < 2 * RingSizing.FIRST_SLOTS + 3) {
                        Object[] batch = numbers(added.size(), 1 + choose(2));
                        if (batch.length == 1) {
                            queue.add(batch[0]);
                        } else {
                            queue.addAll(batch, 0, batch.length);
                        }
                        added.addAll(Arrays.asList(batch));
                        if (choose(2) == 0) {
                            take(queue::poll, taken.get(0));
                        }
                        if (choose(4) == 0) {
                            queue.shrink();
                        }
                    }
                },
                () -> takeSome(queue::poll, batch -> queue.stealHalf(batch, batch.length), taken.get(1)),
                () -> takeSome(queue::poll, batch -> queue.stealHalf(batch, batch.length), taken.get(2)));
        takeRest(queue::poll, taken.get(3));
        compare(List.of(added), taken);
    }

    /** A thief finds the ring empty, and before its next step that ring has a task and a successor. */
    public static void workerGrowthAgainstEmptyLook() throws Exception {
        LocalQueue queue = new LocalQueue();
        Object[] batch = numbers(1, RingSizing.FIRST_SLOTS);
        List<Object> taken = new ArrayList<>();
        race(
                () -> {
                    queue.add(0);
                    queue.addAll(batch, 0, batch.length);
                },
                () -> {
                    dawdle();
                    take(queue::poll, taken);
                });
        takeRest(queue::poll, taken);
        compare(List.of(Arrays.asList(numbers(0, 1 + batch.length))), List.of(taken));
    }

    public static void globalGrowthAgainstConsumers() throws Exception {
        SubmissionQueue queue = newGlobalQueue();
        List<List<Object>> added = lists(2);
        List<List<Object>> taken = lists(3);
        race(
                () -> addSome(queue, 0, added.get(0)),
                () -> addSome(queue, 1, added.get(1)),
                () -> takeSome(queue::poll, batch -> drainTo(queue, batch), taken.get(0)),
                () -> {
                    takeSome(queue::poll, batch -> drainTo(queue, batch), taken.get(1));
                    queue.shrinkIfEmpty();
                });
        takeRest(queue::poll, taken.get(2));
        compare(added, taken);
    }

    /** What is accepted at all is in the queue when close returns: termination rests on that. */
    public static void globalGrowthAgainstClose() throws Exception {
        SubmissionQueue queue = newGlobalQueue();
        List<List<Object>> added = lists(2);
        List<List<Object>> taken = lists(1);
        race(() -> addSome(queue, 0, added.get(0)), () -> addSome(queue, 1, added.get(1)), () -> {
            dawdle();
            queue.close();
            takeRest(queue::poll, taken.get(0));
        });
        compare(added, taken);
    }

    /** A task whose add has returned can be seen: the recheck before parking rests on that. */
    public static void globalAddAgainstOpenReservation() throws Exception {
        SubmissionQueue queue = new SubmissionQueue(CommitWait.SPIN, 2);
        AtomicInteger returned = new AtomicInteger();
        Action producer = () -> {
            for (Object task : numbers(0, 4)) {
                queue.add(task);
                int least = returned.incrementAndGet();
                check(queue.size() >= least, "A task could not be seen although its add had returned.");
            }
        };
        race(producer, producer, producer);
    }

    /** The survivors keep their order, also for a consumer that goes back to the ring that gave its last task. */
    public static void globalRemovalAgainstConsumer() throws Exception {
        SubmissionQueue queue = newGlobalQueue();
        int count = 2 + choose(4);
        Arrays.stream(numbers(0, count)).forEach(queue::add);
        Queue<Object> kept = queue.oldestRing();
        List<Object> removed = new ArrayList<>();
        List<Object> taken = new ArrayList<>();
        race(() -> queue.removeIf(oddInto(removed)), () -> {
            dawdle();
            queue.add(2 * count);
            take(kept::poll, taken);
            takeRest(queue::poll, taken);
            check(taken.contains(2 * count), "The queue seemed empty while a removal moved its tasks.");
        });
        List<Object> added = new ArrayList<>(Arrays.asList(numbers(0, count)));
        added.add(2 * count);
        compare(List.of(added), List.of(taken, removed));
    }

    /** A worker that took the ring for empty would park, and nobody would wake it for the survivors. */
    public static void workerRemovalAgainstThief() throws Exception {
        LocalQueue queue = new LocalQueue();
        Object[] added = numbers(0, 1 + choose(4));
        Arrays.stream(added).forEach(queue::add);
        List<Object> removed = new ArrayList<>();
        List<Object> taken = new ArrayList<>();
        race(() -> queue.removeIf(oddInto(removed)), () -> {
            dawdle();
            check(!queue.isEmpty(), "The queue seemed empty while a removal moved its tasks.");
            takeRest(queue::poll, taken);
        });
        compare(List.of(Arrays.asList(added)), List.of(taken, removed));
    }

    private static Predicate<Object> oddInto(List<Object> removed) {
        return task -> (Integer) task % 2 == 1 && removed.add(task);
    }

    public static void globalRecyclingAgainstSlowConsumer() throws Exception {
        SubmissionQueue queue = newGlobalQueue();
        recycle(queue::addAll, queue::poll, batch -> drainTo(queue, batch));
    }

    public static void workerRecyclingAgainstSlowThief() throws Exception {
        LocalQueue queue = new LocalQueue();
        recycle(
                batch -> queue.addAll(batch, 0, batch.length),
                queue::poll,
                batch -> queue.stealHalf(batch, batch.length));
    }

    /** The third full-sized ring takes over the array of the first, whose last task a consumer may still be taking. */
    private static void recycle(Consumer<Object[]> add, Supplier<Object> poll, ToIntFunction<Object[]> drain)
            throws InterruptedException {
        int slots = RingSizing.LARGEST_SLOTS;
        add.accept(numbers(0, slots));
        add.accept(numbers(slots, slots));
        List<Object> taken = new ArrayList<>();
        drain(drain, slots - 1, taken);
        race(
                () -> {
                    if (choose(2) == 0) {
                        take(poll, taken);
                    } else {
                        drain(drain, 1, taken);
                    }
                },
                () -> add.accept(numbers(2 * slots, slots)));
        drain(drain, 2 * slots, taken);
        check(taken.equals(Arrays.asList(numbers(0, 3 * slots))), "Lost or repeated in a recycled ring.");
    }

    private static void drain(ToIntFunction<Object[]> drain, int count, List<Object> taken) {
        for (int left = count; left > 0; ) {
            Object[] batch = new Object[left];
            int got = drain.applyAsInt(batch);
            check(got > 0, "The queue ran empty too soon.");
            taken.addAll(Arrays.asList(batch).subList(0, got));
            left -= got;
        }
    }

    /** Takes a batch as a removal does. */
    private static int drainTo(SubmissionQueue queue, Object[] batch) {
        return queue.isEmpty() ? 0 : queue.drain(queue.oldestRing(), batch, 0, batch.length);
    }

    private static SubmissionQueue newGlobalQueue() {
        return new SubmissionQueue(choose(2) == 0 ? CommitWait.SPIN : CommitWait.YIELD, 2);
    }

    private static void addSome(SubmissionQueue queue, int producer, List<Object> added) {
        for (int i = 0; i < 3; i++) {
            Object[] batch = numbers(producer * PRODUCER_SPAN + added.size(), 1 + choose(3) / 2);
            if (batch.length == 1 ? queue.add(batch[0]) : queue.addAll(batch)) {
                added.addAll(Arrays.asList(batch));
            }
        }
    }

    private static void takeSome(Supplier<Object> poll, ToIntFunction<Object[]> drain, List<Object> taken) {
        for (int i = 0; i < 4; i++) {
            dawdle();
            if (choose(2) == 0) {
                take(poll, taken);
            } else {
                Object[] batch = new Object[2];
                taken.addAll(Arrays.asList(batch).subList(0, drain.applyAsInt(batch)));
            }
        }
    }

    private static boolean take(Supplier<Object> poll, List<Object> taken) {
        Object task = poll.get();
        return task != null && taken.add(task);
    }

    private static void takeRest(Supplier<Object> poll, List<Object> taken) {
        while (take(poll, taken)) {
            check(taken.size() < PRODUCER_SPAN, "The queue never runs empty.");
        }
    }

    private static void compare(List<List<Object>> added, List<List<Object>> taken) {
        List<Object> allAdded = added.stream().flatMap(List::stream).toList();
        List<Object> allTaken = taken.stream().flatMap(List::stream).toList();
        String both = " Added " + added + ", taken " + taken;
        check(allTaken.size() == allAdded.size() && allTaken.containsAll(allAdded), "Lost or repeated." + both);
        for (List<Object> consumer : taken) {
            for (List<Object> producer : added) {
                List<Object> seen = consumer.stream().filter(producer::contains).toList();
                check(seen.equals(seen.stream().sorted().toList()), "Out of order." + both);
            }
        }
    }

    private static Object[] numbers(int first, int count) {
        return IntStream.range(first, first + count).boxed().toArray();
    }

    private static List<List<Object>> lists(int count) {
        return IntStream.range(0, count)
                .<List<Object>>mapToObj(i -> new ArrayList<>())
                .toList();
    }
}
