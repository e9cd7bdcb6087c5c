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
import dev.ringpool.checks.swap.Program.Way;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Stream;

/** Carries out a program's steps on one pool, and checks their results. */
final class Interpreter {
    private static final int OUTSIDE = -1;
    private static final int HEARTBEAT_MILLIS = 5;
    private static final int LONGEST_TIMER_MILLIS = 4;

    private final Program program;
    private final Subject subject;
    private final ExecutorService pool;
    private final Observer observer;
    private final List<Ending> endings;
    private final AtomicIntegerArray runs;
    private final Map<Meet, Meeting> meetings = new ConcurrentHashMap<>();
    private final Map<Integer, Step> currentSteps = new ConcurrentHashMap<>();

    /** Keeps each group together in the queue. */
    private final Object submitLock = new Object();

    /** The round's tasks, each added before its submitter ends. */
    private final Queue<Integer> unchecked = new ConcurrentLinkedQueue<>();

    private final Queue<CountDownLatch> bursts = new ConcurrentLinkedQueue<>();

    Interpreter(Program program, Subject subject, Observer observer) {
        this.program = program;
        this.subject = subject;
        this.pool = subject.pool();
        this.observer = observer;
        this.endings = Stream.generate(Ending::new).limit(program.tasks()).toList();
        this.runs = new AtomicIntegerArray(program.tasks());
    }

    /** Plays the outside thread, and returns when every task has ended. */
    void run() throws Exception {
        Future<?> heartbeat =
                program.heartbeat() ? subject.repeat(() -> observer.glance("a tick"), HEARTBEAT_MILLIS) : null;
        for (List<Step> round : program.rounds()) {
            for (Step step : round) {
                perform(OUTSIDE, step);
            }
            for (Integer task = unchecked.poll(); task != null; task = unchecked.poll()) {
                perform(OUTSIDE, new Await(task, endings.get(task).future == null ? Way.LATCH : Way.GET, false));
            }
            for (CountDownLatch burst = bursts.poll(); burst != null; burst = bursts.poll()) {
                burst.await();
            }
        }
        if (heartbeat != null) {
            check(heartbeat.cancel(false), "the periodic timer ended by itself");
        }
    }

    private void perform(int self, Step step) throws Exception {
        currentSteps.put(self, step);
        if (step instanceof Submit submit) {
            submit(submit.route(), submit.tasks());
        } else if (step instanceof Await await) {
            await(await);
        } else if (step instanceof Meet meet) {
            meetings.computeIfAbsent(meet, Meeting::new).attend(self);
        } else if (step instanceof Invoke invoke) {
            invoke(invoke);
        } else if (step instanceof Burst burst) {
            burst(burst);
        } else if (step instanceof Cancel cancel) {
            cancel(cancel);
        } else if (step instanceof Resize resize) {
            observer.allow(resize.workers());
            subject.resize(resize.workers());
        } else {
            Thread.sleep(((Sleep) step).millis());
        }
        currentSteps.remove(self);
        observer.moved();
    }

    private void submit(Route route, List<Task> tasks) {
        synchronized (submitLock) {
            List<Runnable> batch = new ArrayList<>();
            for (Task task : tasks) {
                Ending ending = endings.get(task.id());
                switch (route) {
                    case EXECUTE -> pool.execute(() -> runTask(task));
                    case EXECUTE_ALL -> batch.add(() -> runTask(task));
                    case SUBMIT -> ending.future = pool.submit(() -> runTask(task));
                    case SUPPLY_ASYNC -> ending.future = CompletableFuture.supplyAsync(() -> runTask(task), pool);
                    case TIMER ->
                        ending.future = subject.schedule(() -> runTask(task), task.id() % (LONGEST_TIMER_MILLIS + 1));
                }
                unchecked.add(task.id());
            }
            if (!batch.isEmpty()) {
                subject.executeAll(batch);
            }
        }
    }

    private long runTask(Task task) {
        Ending ending = endings.get(task.id());
        check(runs.incrementAndGet(task.id()) == 1, "task " + task.id() + " ran twice");
        observer.watch("task " + task.id(), false, () -> {
            long submitsLeft =
                    task.steps().stream().filter(Submit.class::isInstance).count();
            for (Step step : task.steps()) {
                perform(task.id(), step);
                if (step instanceof Submit && --submitsLeft == 0) {
                    ending.madeLastSubmit();
                }
            }
            return null;
        });
        observer.moved();
        ending.end(resultOf(task.id()));
        if (task.leavesInterrupt()) {
            Thread.currentThread().interrupt();
        }
        return resultOf(task.id());
    }

    private static long resultOf(int task) {
        return 1_000L + task;
    }

    private void await(Await await) throws Exception {
        Callable<Long> wait = () -> endings.get(await.task()).await(await.way());
        if (await.blocking()) {
            observer.entersBlocking();
        }
        Long result = await.blocking() ? subject.blocking(wait) : wait.call();
        if (await.way() != Way.LAST_SUBMIT) {
            check(Long.valueOf(resultOf(await.task())).equals(result), await + " gave " + result);
        }
    }

    private void invoke(Invoke invoke) throws Exception {
        List<Callable<Integer>> children = new ArrayList<>();
        for (int i = 0; i < invoke.children(); i++) {
            int index = i;
            children.add(() -> {
                // The losers of invokeAny are cancelled with an interrupt.
                Integer result = observer.watch("a child of " + invoke, invoke.any(), () -> index);
                if (index % 2 == 1) {
                    Thread.currentThread().interrupt();
                }
                return result;
            });
        }
        if (invoke.any()) {
            int winner = pool.invokeAny(children);
            check(0 <= winner && winner < children.size(), invoke + " gave " + winner);
            return;
        }
        List<Future<Integer>> futures = pool.invokeAll(children);
        for (int i = 0; i < children.size(); i++) {
            check(futures.get(i).isDone() && futures.get(i).get() == i, invoke + " gave " + futures);
        }
    }

    private void burst(Burst burst) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(burst.tasks());
        Runnable tiny = () -> {
            observer.glance("a tiny task");
            done.countDown();
        };
        bursts.add(done);
        for (int i = 0; i < burst.tasks(); i++) {
            pool.execute(tiny);
        }
        if (burst.awaited()) {
            done.await();
        }
    }

    private void cancel(Cancel cancel) throws Exception {
        AtomicInteger starts = new AtomicInteger();
        Future<String> victim = pool.submit(() -> observer.watch("the victim of " + cancel, cancel.interrupt(), () -> {
            check(starts.incrementAndGet() == 1, "the victim of " + cancel + " ran twice");
            try {
                Thread.sleep(cancel.interrupt() ? Long.MAX_VALUE : 1);
            } catch (InterruptedException e) {
                check(cancel.interrupt(), cancel + " interrupted its victim");
                Thread.currentThread().interrupt();
            }
            return "ran";
        }));
        if (cancel.afterMillis() > 0) {
            Thread.sleep(cancel.afterMillis());
        }
        if (victim.cancel(cancel.interrupt())) {
            check(victim.isCancelled() && victim.isDone(), cancel + " succeeded, but left " + victim);
        } else {
            check(!cancel.interrupt() && "ran".equals(victim.get()), cancel + " failed on " + victim);
        }
    }

    private void check(boolean holds, String otherwise) {
        if (!holds) {
            observer.fault(otherwise);
        }
    }

    /** Tells which step everyone is at. */
    String whereabouts() {
        StringBuilder text = new StringBuilder();
        new TreeMap<>(currentSteps)
                .forEach((task, step) -> text.append("\n  ")
                        .append(task == OUTSIDE ? "the outside thread" : "task " + task)
                        .append(" is at ")
                        .append(step instanceof Submit ? "a submit" : step));
        return text.toString();
    }

    /** After a fault: ends the waits that an interrupt does not. */
    void abandon() {
        for (Ending ending : endings) {
            ending.end(0);
            if (ending.future != null) {
                ending.future.cancel(false);
            }
        }
    }
}
