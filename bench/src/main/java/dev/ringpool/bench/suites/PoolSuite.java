package dev.ringpool.bench.suites;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Named;
import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.MapConcurrent;
import dev.ringpool.bench.pools.OptionPools;
import dev.ringpool.bench.pools.PeerPools;
import dev.ringpool.bench.pools.RingPools;
import dev.ringpool.bench.pools.RivalPools;
import dev.ringpool.bench.pools.TunedPools;
import dev.ringpool.bench.workloads.ExecutorWorkloads;
import dev.ringpool.bench.workloads.FeatureWorkloads;
import dev.ringpool.bench.workloads.OrderedStream;
import dev.ringpool.bench.workloads.cold.ColdWorkload;
import dev.ringpool.bench.workloads.libraries.LibraryWorkloads;
import dev.ringpool.bench.workloads.ordering.OrderingWorkloads;
import dev.ringpool.bench.workloads.parallel.ParallelWorkload;
import dev.ringpool.executor.RingPool;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The executors and their workloads. */
public final class PoolSuite implements Suite {
    /** The suite's name, in commands and in saved results. */
    public static final String NAME = "pools";

    private static final String YARDSTICKS = "yardsticks";
    private static final String ORDERING = "ordering";
    private static final String YOURS = "yours";

    /** What runs when no workload is named: a few minutes' worth. */
    private static final List<String> USUAL = List.of("futureChains", "pekkoPairs", "flood1", "tree", "coldStart");

    /** What runs first under {@code --after-others}: every way to hand a pool a task, from outside and within. */
    private static final List<String> OTHERS =
            List.of("flood1", "invokeAll", "submit", "tree", "relay", "roundtrip", "futureChains", "futureSum");

    /** These need the longest backlog known beforehand, which a library does not tell. */
    private static final Set<String> NOT_FOR_LIBRARIES = Set.of("tpe-array", "jctools");

    /** An executor with nothing left to do stops at once; this only bounds the wait for a broken one. */
    private static final long TERMINATION_SECONDS = 5;

    private final Roster<PoolContender> contenders;
    private final Roster<PoolWorkload> workloads;

    /** Our own contenders and workloads, and those in the users' jars. */
    public PoolSuite(List<Path> jars) {
        UserJars users = UserJars.load(jars);
        contenders = new Roster<PoolContender>("contender")
                .add("ours", RingPools.ours())
                .add("peers", PeerPools.all())
                .add("tuned", TunedPools.all())
                .add(YARDSTICKS, RingPools.yardsticks())
                .add(YOURS, users.contenders())
                .endOfDefault()
                .add("waits", RingPools.waits())
                .add("options", OptionPools.all())
                .group(
                        "production",
                        List.of("ringpool", "ringpool-bounded", "ringpool-bounded-sampled", "ringpool-bounded-timing"))
                .add("designs", RivalPools.designs())
                .add("queue-pools", RivalPools.overEachQueue())
                .end();
        workloads = new Roster<PoolWorkload>("workload")
                .add("libraries", LibraryWorkloads.all())
                .add("executor", ExecutorWorkloads.all())
                .add("parallel", ParallelWorkload.all())
                .add("features", FeatureWorkloads.all())
                .add("streams", OrderedStream.all())
                .add(ORDERING, OrderingWorkloads.all())
                .add("cold", ColdWorkload.all())
                .add(YOURS, users.workloads())
                .group("headline", List.of("flood1", "flood8", "invokeAll", "tree", "relay", "roundtrip"))
                .group(
                        Roster.DEFAULT,
                        Stream.concat(USUAL.stream(), users.workloads().stream().map(Named::name))
                                .toList())
                .end();
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Roster<PoolContender> contenders() {
        return contenders;
    }

    @Override
    public Roster<PoolWorkload> workloads() {
        return workloads;
    }

    @Override
    public boolean canRun(String workload, String contender, Map<Knob, Long> knobs) {
        if (contender.equals(PeerPools.KOTLIN_DEFAULT)) {
            return workload.equals(LibraryWorkloads.COROUTINES);
        }
        PoolWorkload job = workloads.find(workload);
        if (contender.equals(PeerPools.MAP_CONCURRENT)) {
            return job instanceof OrderedStream && MapConcurrent.IS_AVAILABLE;
        }
        if (PeerPools.FOR_ORDERING.contains(contender) && !isOrdering(workload)) {
            return false;
        }
        if (job instanceof ColdWorkload) {
            return ColdWorkload.CONTENDERS.contains(contender) || isIn(YOURS, contender);
        }
        return contender.equals(RingPools.SEQUENTIAL)
                ? job.runsSequentially()
                : job.runsOn(contenders.find(contender).type());
    }

    @Override
    public boolean belongsIn(String workload, String contender) {
        if ((LibraryWorkloads.includes(workload) || isOrdering(workload)) && NOT_FOR_LIBRARIES.contains(contender)) {
            return false;
        }
        if (contenders.find(contender).role() == Role.TUNED && !isIn(YOURS, contender)) {
            return TunedPools.isTunedFor(contender, workload);
        }
        if (workload.equals("timeouts") && contender.equals("jboss")) {
            // It keeps a cancelled timer until that is due, and so runs out of memory.
            return false;
        }
        boolean isGuest = contender.equals(PeerPools.SCHEDULED_POOL) || isIn(YARDSTICKS, contender);
        return !isGuest || workloads.find(workload).guests().contains(contender);
    }

    private boolean isOrdering(String workload) {
        return workloads.groups().getOrDefault(ORDERING, List.of()).contains(workload);
    }

    private boolean isIn(String group, String contender) {
        return contenders.groups().getOrDefault(group, List.of()).contains(contender);
    }

    @Override
    public Trial open(String workload, String contender, Settings settings) throws Exception {
        long millis = settings.get(Knob.AFTER_OTHERS, 0);
        if (millis > 0) {
            runOthers(workload, contender, settings, TimeUnit.MILLISECONDS.toNanos(millis));
        }
        return start(workload, contender, settings);
    }

    /** Shows the compiler many kinds of task and caller, as a real program does, on other pools of the same kind. */
    private void runOthers(String workload, String contender, Settings settings, long nanos) throws Exception {
        Map<Knob, Long> knobs = new HashMap<>(settings.knobs());
        knobs.keySet().retainAll(Set.of(Knob.WORKERS));
        List<String> others = OTHERS.stream()
                .filter(other -> !other.equals(workload) && canRun(other, contender, knobs))
                .toList();
        for (String other : others) {
            Trial trial =
                    start(other, contender, new Settings(knobs, settings.input(), settings.stepsPerMicrosecond()));
            long begun = System.nanoTime();
            do {
                trial.runRound();
            } while (System.nanoTime() - begun < nanos / others.size());
            trial.finish();
        }
    }

    private Trial start(String workloadName, String contender, Settings settings) throws Exception {
        PoolWorkload workload = workloads.find(workloadName);
        PoolSize size = new PoolSize(
                settings.get(Knob.WORKERS, Runtime.getRuntime().availableProcessors()),
                settings.get(Knob.CAPACITY, workload.backlog()),
                settings.knobs().containsKey(Knob.CAPACITY));
        ExecutorService pool = contenders.find(contender).create(size);
        // Starts the workers and moves the pool to the old generation, where a long-lived one is. Otherwise only
        // arrays too big for the young generation would pay the collector's full write barrier.
        TaskCounter started = new TaskCounter();
        for (int worker = 0; worker < size.workers(); worker++) {
            pool.execute(started::increment);
        }
        started.awaitMore(size.workers());
        if (pool instanceof RingPool ring) {
            // Workers that never started would hide any cost that grows with their number.
            ring.prestart();
        }
        System.gc();
        return new PoolTrial(pool, workload.prepare(pool, settings));
    }

    /** A workload's trial that also shuts its pool down. */
    private record PoolTrial(ExecutorService pool, Trial job) implements Trial {
        @Override
        public long runRound() throws Exception {
            return job.runRound();
        }

        @Override
        public Map<String, Double> iterationFigures() {
            return job.iterationFigures();
        }

        @Override
        public Map<String, Double> forkFigures() {
            return job.forkFigures();
        }

        @Override
        public void finish() throws Exception {
            job.finish();
            pool.shutdown();
            if (!pool.awaitTermination(TERMINATION_SECONDS, TimeUnit.SECONDS)) {
                throw new IllegalStateException("the pool did not terminate after shutdown()");
            }
        }
    }
}
