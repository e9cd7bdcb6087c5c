package dev.ringpool.checks.swap;

import dev.ringpool.checks.swap.Program.Await;
import dev.ringpool.checks.swap.Program.Burst;
import dev.ringpool.checks.swap.Program.Cancel;
import dev.ringpool.checks.swap.Program.Invoke;
import dev.ringpool.checks.swap.Program.Meet;
import dev.ringpool.checks.swap.Program.Resize;
import dev.ringpool.checks.swap.Program.Route;
import dev.ringpool.checks.swap.Program.Sleep;
import dev.ringpool.checks.swap.Program.Step;
import dev.ringpool.checks.swap.Program.Submit;
import dev.ringpool.checks.swap.Program.Task;
import dev.ringpool.checks.swap.Program.Venue;
import dev.ringpool.checks.swap.Program.Way;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Makes programs that finish under every first-in, first-out schedule of a pool of at least n threads.
 *
 * <p>Rounds do not overlap, so take one. It has finitely many tasks, of three kinds:
 *
 * <ul>
 *   <li>A <i>free</i> task ends once it has started: those of bursts, timers and {@code invoke} calls, and the victims
 *       of cancels, whose canceller is running and waits for nothing before it cancels.
 *   <li>A <i>parent</i> may wait for its own children and for ordinary tasks. There are at most p &lt; n parents, and
 *       no task but its own parent waits for one.
 *   <li>An <i>ordinary</i> task waits only for ordinary tasks whose submit happened before its own, and for its group.
 *       A group has at most n - p tasks, with only free tasks between them in the queue.
 * </ul>
 *
 * <p>Suppose that nothing can move. Then no free task is running, and the tasks that have started are a prefix of the
 * queue. Let T be the oldest unfinished ordinary task that has been submitted. If T or one of its group has not started,
 * then only parents and others of that group hold threads: at most p + (n - p - 1). So a thread is free, and the next
 * task starts. If all of them have started they meet, since all else that they wait for is older than T and has ended. So
 * there is no T. Then only parents hold threads, one is free, the queue is empty, and a parent with no unfinished child
 * can move. So there is no unfinished task, and the outside thread, which waits only for tasks, can move.
 *
 * <p>Locks change nothing: one is held only during a submit, or while waiting for the very task that everyone else who
 * wants that lock waits for. {@code resize} never goes below n, and {@code blocking} only adds threads.
 */
final class Generator {
    private static final int MAX_DEPTH = 3;
    private static final int TASKS_PER_ROUND = 60;
    private static final int BURSTS_PER_ROUND = 4;

    /** What others can learn of a task. Waiting for it shows that its ordinary children have been submitted. */
    private record Known(int id, Route route, List<Known> children) {}

    private final SplittableRandom random;
    private final int workers;
    private final boolean nests;
    private final boolean resizes;
    private final boolean blocks;

    private int nextId;
    private int lastIdOfRound;
    private int parentsLeft;
    private int burstsLeft;
    private int largestGroup;

    private Generator(long seed) {
        random = new SplittableRandom(seed);
        workers = oneOf(List.of(1, 2, 2, 2, 2, 3, 3, 4, 4, 6));
        nests = !oneIn(5);
        resizes = oneIn(4);
        blocks = oneIn(3);
    }

    static Program generate(long seed) {
        Generator generator = new Generator(seed);
        List<List<Step>> rounds = new ArrayList<>();
        for (int left = generator.random.nextInt(2, 5); left > 0; left--) {
            rounds.add(generator.round());
        }
        return new Program(seed, generator.workers, generator.nests, generator.oneIn(4), generator.nextId, rounds);
    }

    private List<Step> round() {
        parentsLeft = nests && random.nextBoolean() ? random.nextInt(workers) : 0;
        largestGroup = workers - parentsLeft;
        burstsLeft = BURSTS_PER_ROUND;
        lastIdOfRound = nextId + TASKS_PER_ROUND;
        Script outside = new Script(0, true, List.of(), new ArrayList<>());
        if (!oneIn(4)) {
            outside.burst();
        }
        outside.addSteps(random.nextInt(6, 24));
        return outside.steps;
    }

    /** The steps of one task, or at depth zero of the outside thread. */
    private final class Script {
        final List<Step> steps = new ArrayList<>();
        private final int depth;

        /** True for a parent and for the outside thread. */
        private final boolean awaitsLaterTasks;

        /** Ordinary tasks that were submitted before this one. */
        private final List<Known> older;

        /** Ordinary tasks that are sure to have been submitted when the next step begins. */
        private final List<Known> submitted;

        private final List<Known> ordinaryChildren;
        private final List<Known> children = new ArrayList<>();

        Script(int depth, boolean awaitsLaterTasks, List<Known> older, List<Known> ordinaryChildren) {
            this.depth = depth;
            this.awaitsLaterTasks = awaitsLaterTasks;
            this.older = List.copyOf(older);
            this.submitted = new ArrayList<>(older);
            this.ordinaryChildren = ordinaryChildren;
        }

        void addSteps(int count) {
            for (int i = 0; i < count && nextId < lastIdOfRound; i++) {
                switch (random.nextInt(16)) {
                    case 0, 1, 2, 3, 4 -> ordinary(1);
                    case 5, 6, 7 -> ordinary(oneIn(3) ? random.nextInt(1, largestGroup + 1) : largestGroup);
                    case 8, 9 -> awaitRecent();
                    case 10, 11 -> parent();
                    case 12 -> burst();
                    case 13 -> steps.add(new Cancel(random.nextInt(3), random.nextBoolean()));
                    case 14 -> timer();
                    default -> steps.add(resizes ? new Resize(workers + random.nextInt(3)) : new Sleep(1));
                }
            }
        }

        void burst() {
            if (burstsLeft > 0) {
                burstsLeft--;
                steps.add(new Burst(random.nextInt(2_000, 8_000), awaitsLaterTasks && !oneIn(3)));
            }
        }

        private void ordinary(int size) {
            Route route = route();
            int leader = nextId;
            nextId += size;
            Meet meet = new Meet(leader, size, oneOf(List.of(Venue.values())));
            List<Task> tasks = new ArrayList<>();
            List<Known> group = new ArrayList<>();
            for (int id = leader; id < leader + size; id++) {
                Known known = new Known(id, route, new ArrayList<>());
                Script script = new Script(depth + 1, false, submitted, known.children());
                script.submitted.add(known);
                if (size == 1 ? !oneIn(4) : oneIn(4)) {
                    script.awaitRecent();
                }
                if (size > 1) {
                    script.steps.add(meet);
                }
                if (nests && script.depth < MAX_DEPTH && oneIn(2 * script.depth * size)) {
                    script.spawn();
                }
                if (oneIn(5)) {
                    script.steps.add(new Sleep(random.nextInt(1, 4)));
                }
                tasks.add(new Task(id, oneIn(6), script.steps));
                group.add(known);
            }
            steps.add(new Submit(route, tasks));
            submitted.addAll(group);
            ordinaryChildren.addAll(group);
            children.addAll(group);
        }

        private void spawn() {
            if (oneIn(4)) {
                burst();
            }
            addSteps(random.nextInt(1, 7));
        }

        private void parent() {
            if (parentsLeft == 0) {
                ordinary(1);
                return;
            }
            parentsLeft--;
            Known known = new Known(nextId++, route(), new ArrayList<>());
            Script script = new Script(depth + 1, true, submitted, known.children());
            script.spawn();
            if (random.nextBoolean()) {
                script.steps.add(new Invoke(oneIn(3), random.nextInt(1, 6)));
            }
            for (Known child : script.children) {
                script.await(child);
            }
            steps.add(new Submit(known.route(), List.of(new Task(known.id(), oneIn(6), script.steps))));
            children.add(known);
        }

        private void timer() {
            Known known = new Known(nextId++, Route.TIMER, List.of());
            steps.add(new Submit(Route.TIMER, List.of(new Task(known.id(), oneIn(6), List.of()))));
            children.add(known);
        }

        /** Recent tasks are the likeliest to be still queued. */
        private void awaitRecent() {
            List<Known> choice = awaitsLaterTasks ? submitted : older;
            if (!choice.isEmpty()) {
                await(oneOf(choice.subList(Math.max(0, choice.size() - 4), choice.size())));
            }
        }

        private void await(Known task) {
            boolean hasFuture = task.route() == Route.SUBMIT || task.route() == Route.TIMER;
            Way way = hasFuture && random.nextBoolean() ? Way.GET : oneOf(List.of(Way.values()));
            if (depth == 0 && !task.children().isEmpty()) {
                way = Way.LAST_SUBMIT;
            } else if (!hasFuture && (way == Way.GET || way == Way.TIMED_GET)) {
                way = Way.JOIN;
            }
            steps.add(new Await(task.id(), way, blocks && oneIn(5)));
            submitted.addAll(task.children());
        }
    }

    private Route route() {
        return oneOf(List.of(Route.EXECUTE, Route.EXECUTE_ALL, Route.SUBMIT, Route.SUBMIT, Route.SUPPLY_ASYNC));
    }

    private boolean oneIn(int cases) {
        return random.nextInt(cases) == 0;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
