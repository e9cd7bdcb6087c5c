package dev.ringpool.checks.soak;

import dev.ringpool.checks.jvm.Outcome;
import dev.ringpool.checks.soak.Ledger.Fate;
import dev.ringpool.checks.soak.Round.Ending;
import java.time.Duration;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Runs random rounds until the time is up, and audits each. Some rounds share one pool from start to end, so that a
 * leak in it shows in the heap. The seed fixes each round's settings and submits, but not the threads' timing.
 */
public final class Soak {
    private static final int REPORTS = 10;

    /** What the heap may gain: the long-lived pool's rings, and classes loaded late. */
    private static final long HEAP_SLACK = 8 << 20;

    private final long seed;
    private final int mostWorkers;
    private final SplittableRandom random;
    private final long[] totals = new long[Fate.values().length];
    private volatile String context = "start";
    private long rounds;
    private long pools = 1;

    private Soak(long seed, int mostWorkers) {
        this.seed = seed;
        this.mostWorkers = mostWorkers;
        this.random = new SplittableRandom(seed);
    }

    /** The run ends once both the duration and the number of accepted tasks are reached. */
    public static String[] arguments(long seed, Duration duration, long leastTasks, int mostWorkers) {
        return new String[] {Long.toString(seed), duration.toString(), Long.toString(leastTasks), "" + mostWorkers};
    }

    public static void main(String[] arguments) throws InterruptedException {
        Soak soak = new Soak(Long.parseLong(arguments[0]), Integer.parseInt(arguments[3]));
        Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> Outcome.haltWith(soak.context, fault));
        soak.run(Duration.parse(arguments[1]), Long.parseLong(arguments[2]));
    }

    private void run(Duration duration, long leastTasks) throws InterruptedException {
        Subject veteran = Subject.unbounded(mostWorkers);
        long start = System.nanoTime();
        long firstHeap = 0;
        for (int report = 1; report <= REPORTS; report++) {
            while (System.nanoTime() - start < duration.toNanos() / REPORTS * report
                    || accepted() < (double) leastTasks * report / REPORTS) {
                playSome(veteran);
            }
            long heap = Heap.live();
            firstHeap = report == 1 ? heap : firstHeap;
            print("%,6.0f s %,16d tasks   heap %,7d KB", (System.nanoTime() - start) / 1e9, accepted(), heap >> 10);
            if (heap > firstHeap + HEAP_SLACK) {
                throw new AssertionError("The heap grew from " + firstHeap + " to " + heap + " bytes.");
            }
        }
        veteran.pool().shutdown();
        if (!veteran.pool().awaitTermination(Round.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new AssertionError("The long-lived pool never terminated.");
        }
        print(
                "Passed: %,d accepted tasks, each accounted for once, in %,d rounds on %,d pools.%n"
                        + "%,d ran, %,d were cancelled or discarded, %,d were returned. Another %,d were refused.",
                accepted(),
                rounds,
                pools,
                total(Fate.RAN),
                total(Fate.CANCELLED),
                total(Fate.RETURNED),
                total(Fate.REFUSED));
    }

    private void playSome(Subject veteran) throws InterruptedException {
        if (random.nextInt(3) == 0) {
            play(veteran, Ending.IDLE);
            return;
        }
        Subject subject = Subject.random(random, mostWorkers);
        pools++;
        if (random.nextBoolean()) {
            play(subject, Ending.IDLE);
        }
        play(subject, random.nextBoolean() ? Ending.SHUTDOWN : Ending.SHUTDOWN_NOW);
    }

    private void play(Subject subject, Ending ending) throws InterruptedException {
        context = "round " + ++rounds + " of seed " + seed + " (" + subject.settings() + ", " + ending + ")";
        new Round(subject, random.split(), mostWorkers, ending).run(totals);
    }

    private long accepted() {
        return total(Fate.RAN) + total(Fate.CANCELLED) + total(Fate.RETURNED);
    }

    private long total(Fate fate) {
        return Ledger.total(totals, fate);
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
