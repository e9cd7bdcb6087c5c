package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.RingPools;
import dev.ringpool.bench.pools.TunedForkJoinPool;
import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Solves a problem on a pool, and checks each answer against the sequential one. RingPool gets no cut-off. */
public final class ParallelWorkload implements PoolWorkload {
    static final int UNCUT = Integer.MAX_VALUE;

    private final String name;
    private final String description;
    private final String counts;
    private final int tunedCutoff;
    private final Function<Settings, Problem> problems;

    /** Whether every pool gets the best form that we know for it. */
    private final boolean guarded;

    /** The tuned cut-off is ForkJoinPool's, for two workers. */
    ParallelWorkload(
            String name, String description, String counts, int tunedCutoff, Function<Settings, Problem> problems) {
        this(name, description, counts, tunedCutoff, problems, false);
    }

    private ParallelWorkload(
            String name,
            String description,
            String counts,
            int tunedCutoff,
            Function<Settings, Problem> problems,
            boolean guarded) {
        this.guarded = guarded;
        this.name = name;
        this.description = description;
        this.counts = counts;
        this.tunedCutoff = tunedCutoff;
        this.problems = problems;
    }

    /** All of them. Each tuned cut-off is the best of a sweep with {@code --cutoff}. */
    public static List<PoolWorkload> all() {
        return List.of(
                new ParallelWorkload(
                        "fib",
                        "uncut fib(33) by join, against RecursiveTask",
                        "calls",
                        UNCUT,
                        settings -> new Fibonacci()),
                new ParallelWorkload(
                        "skewedFor",
                        "parallelFor with nearly all work in the last 5%, against a parallel stream",
                        "indexes",
                        UNCUT,
                        SkewedLoop::new),
                new ParallelWorkload(
                        "queens",
                        "count the ways to place 12 queens; only ForkJoinPool has a cut-off",
                        "solutions",
                        2,
                        settings -> new Queens()),
                new ParallelWorkload(
                        "mergeSort",
                        "sort 500,000 ints; only ForkJoinPool has a cut-off",
                        "ints",
                        6,
                        settings -> new MergeSort()),
                new ParallelWorkload(
                        "treeSearch",
                        "visit a lopsided tree of 500,000 nodes; only ForkJoinPool has a cut-off",
                        "nodes",
                        20,
                        settings -> new TreeSearch()),
                new ParallelWorkload(
                        "fibGuarded",
                        "fib(33), asking shouldFork() or the surplus count before each fork",
                        "calls",
                        UNCUT,
                        settings -> new Fibonacci(),
                        true),
                new ParallelWorkload(
                        "queensGuarded",
                        "12 queens, asking shouldFork() before each join; ForkJoinPool has a cut-off",
                        "solutions",
                        2,
                        settings -> new Queens(),
                        true));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public String counts() {
        return counts;
    }

    @Override
    public Set<Knob> knobs() {
        return tunedCutoff == UNCUT || guarded ? Set.of(Knob.WORKERS) : Set.of(Knob.WORKERS, Knob.CUTOFF);
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return type == RingPool.class || ForkJoinPool.class.isAssignableFrom(type);
    }

    @Override
    public boolean runsSequentially() {
        return true;
    }

    @Override
    public Set<String> guests() {
        return tunedCutoff == UNCUT ? Set.of(RingPools.SEQUENTIAL, RingPools.ONE_WORKER) : Set.of(RingPools.SEQUENTIAL);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        Problem problem = problems.apply(settings);
        long answer = problem.sequentially();
        LongSupplier solver = solver(problem, pool, settings);
        return () -> {
            Checks.expect("answer", answer, solver.getAsLong());
            return problem.size();
        };
    }

    private LongSupplier solver(Problem problem, ExecutorService pool, Settings settings) {
        if (pool instanceof RingPool ring) {
            int cutoff = settings.get(Knob.CUTOFF, UNCUT);
            return guarded ? () -> problem.guardedOn(ring) : () -> problem.on(ring, cutoff);
        }
        if (pool instanceof ForkJoinPool forkJoin) {
            int cutoff = settings.get(Knob.CUTOFF, cutoffFor(forkJoin.getParallelism()));
            return guarded || pool instanceof TunedForkJoinPool
                    ? () -> problem.tunedOn(forkJoin, cutoff)
                    : () -> problem.on(forkJoin, cutoff);
        }
        return problem::sequentially;
    }

    /** More workers need more pieces: one more level for each eightfold. */
    private int cutoffFor(int workers) {
        int doublings = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(workers);
        return tunedCutoff == UNCUT ? UNCUT : tunedCutoff + doublings / 3;
    }
}
