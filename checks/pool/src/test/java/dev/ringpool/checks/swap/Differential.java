package dev.ringpool.checks.swap;

import static java.util.concurrent.TimeUnit.DAYS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs generated programs on a pool. Each must finish with the right results, no task may see another's thread-locals,
 * locks or interrupt, and only counted rescues may take the tasks in progress above the pool's size.
 */
public final class Differential {
    /** A program hangs if none of its steps ends for this long, which is many times the wait for a rescue. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private static final long POLL_MILLIS = 50;

    /** Programs mostly wait, above all for a rescue. */
    private static final int PROGRAMS_AT_ONCE = 16;

    /** No further program is started after this many faults, since each hang costs the whole patience. */
    private static final int ENOUGH_FAULTS = 10;

    /** The faults come with their programs, in the order of the seeds. */
    public record Report(PoolKind kind, int programs, long rescues, List<String> faults) {
        public String summary() {
            return kind + ": " + programs + " programs, " + faults.size() + " faults, " + rescues + " rescues.";
        }
    }

    private record Verdict(long rescues, Optional<String> fault) {}

    private Differential() {}

    /** Runs the programs of {@code count} seeds in a row. */
    public static Report run(PoolKind kind, long firstSeed, int count) throws InterruptedException, ExecutionException {
        AtomicInteger faultsSoFar = new AtomicInteger();
        List<Callable<Optional<Verdict>>> trials = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long seed = firstSeed + i;
            trials.add(() -> {
                if (faultsSoFar.get() >= ENOUGH_FAULTS) {
                    return Optional.empty();
                }
                Verdict verdict = judge(kind, Generator.generate(seed));
                verdict.fault().ifPresent(fault -> faultsSoFar.incrementAndGet());
                return Optional.of(verdict);
            });
        }
        List<Verdict> verdicts = new ArrayList<>();
        ExecutorService judges = Executors.newFixedThreadPool(PROGRAMS_AT_ONCE);
        try {
            for (Future<Optional<Verdict>> trial : judges.invokeAll(trials)) {
                trial.get().ifPresent(verdicts::add);
            }
        } finally {
            judges.shutdownNow();
        }
        return new Report(
                kind,
                verdicts.size(),
                verdicts.stream().mapToLong(Verdict::rescues).sum(),
                verdicts.stream().flatMap(verdict -> verdict.fault().stream()).toList());
    }

    private static Verdict judge(PoolKind kind, Program program) throws InterruptedException {
        Subject subject = kind.open(program.workers());
        Observer observer = new Observer(program.workers());
        Interpreter interpreter = new Interpreter(program, subject, observer);
        Thread outside = new Thread(() -> play(interpreter, subject.pool(), observer), "seed-" + program.seed());
        outside.setDaemon(true);
        try {
            outside.start();
            if (!awaitEnd(outside, observer)) {
                observer.fault("it hangs in " + subject.pool() + interpreter.whereabouts());
            }
            long rescues = subject.rescues();
            if (kind != PoolKind.RING_POOL && rescues > 0) {
                observer.fault("a pool that keeps exact order made " + rescues + " rescues");
            }
            if (observer.excess() > (program.nests() ? rescues : 0)) {
                observer.fault(observer.excess() + " tasks too many were in progress, with " + rescues + " rescues");
            }
            return new Verdict(
                    rescues,
                    Optional.ofNullable(observer.firstFault())
                            .map(fault -> "Seed " + program.seed() + " on " + kind + ": " + fault
                                    + "\nRun it again with: checks/run swap --count 1 --seed " + program.seed()
                                    + "\n" + program));
        } finally {
            outside.interrupt();
            subject.stop();
            interpreter.abandon();
        }
    }

    private static void play(Interpreter interpreter, ExecutorService pool, Observer observer) {
        try {
            interpreter.run();
            pool.shutdown();
            if (!pool.awaitTermination(1, DAYS)) {
                observer.fault("the pool did not terminate");
            }
        } catch (Exception | Error e) {
            observer.fault("the outside thread threw " + e);
        }
    }

    /** Returns false on a hang. Patience is counted in polls, so a JVM that is stopped for a while loses none. */
    private static boolean awaitEnd(Thread outside, Observer observer) throws InterruptedException {
        long moves = -1;
        long stillMillis = 0;
        while (outside.isAlive() && observer.firstFault() == null) {
            outside.join(POLL_MILLIS);
            long now = observer.moves();
            stillMillis = now == moves ? stillMillis + POLL_MILLIS : 0;
            moves = now;
            if (stillMillis >= PATIENCE.toMillis()) {
                return false;
            }
        }
        return true;
    }
}
