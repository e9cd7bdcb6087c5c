package dev.ringpool.bench.suites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Named;
import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.MapConcurrent;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.run.Step;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every workload and every contender does a round, which makes the workload's own checks. */
class PoolSuiteTest {
    static final PoolSuite SUITE = new PoolSuite(List.of());

    /** The nominal speed is low, which keeps busy work short. */
    static final Settings TWO_WORKERS =
            new Settings(Map.of(Knob.WORKERS, 2L), Path.of(System.getProperty("java.home"), "release"), 20);

    static Stream<Arguments> entries() {
        return Stream.of(
                        plan("libraries", "ringpool", "kotlin-default"),
                        plan("executor", "ringpool", "tpe-linked"),
                        plan("parallel", "ringpool", "fjp-lifo", "tuned", "yardsticks"),
                        plan("streams", "ringpool", "fjp-lifo", "map-concurrent", "sequential"),
                        plan("ordering", "ringpool", "tpe-priority", "stripes", "fjp-async"),
                        plan("cold", "ringpool"),
                        plan("features", "default"),
                        plan("submit", "all"),
                        plan("tree", "designs"))
                .flatMap(List::stream)
                .flatMap(step -> step.contenders().stream()
                        .map(contender -> Arguments.of(step.workload().name(), contender.name())));
    }

    static Stream<String> boundedContenders() {
        return plan("submit", "default", "designs").get(0).contenders().stream().map(Named::name);
    }

    @ParameterizedTest
    @MethodSource("entries")
    void completesARound(String workload, String contender) throws Exception {
        assertThat(oneRound(workload, contender, TWO_WORKERS)).isPositive();
    }

    @Test
    void theRoundsAboveLeaveNobodyOut() {
        assertThat(entries().map(entry -> entry.get()[0]))
                .containsAll(SUITE.workloads().groups().get("all"));
        assertThat(entries().map(entry -> entry.get()[1]))
                .containsAll(SUITE.contenders().groups().get("all").stream()
                        .filter(name -> !name.equals("map-concurrent") || MapConcurrent.IS_AVAILABLE)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("boundedContenders")
    void aFullPoolLosesNoTask(String contender) throws Exception {
        assertThat(oneRound("submit", contender, TWO_WORKERS.with(Knob.CAPACITY, 1)))
                .isEqualTo(2_000);
    }

    @Test
    void ringPoolTakesACutoffWhenOneIsGiven() throws Exception {
        for (String workload : List.of("queens", "mergeSort", "treeSearch")) {
            assertThat(oneRound(workload, "ringpool", TWO_WORKERS.with(Knob.CUTOFF, 3)))
                    .isPositive();
        }
    }

    @Test
    void eachWorkloadMeetsThePeersThatCanDoIt() {
        assertThat(entrants("flood1"))
                .containsExactly(
                        "ringpool",
                        "tpe-linked",
                        "tpe-array",
                        "fjp-lifo",
                        "fjp-async",
                        "jctools",
                        "jboss",
                        "tuned-jctools-pause");
        assertThat(entrants("roundtrip")).contains("tuned-jctools-spin").doesNotContain("tuned-jctools-pause");
        assertThat(entrants("guava")).containsExactly("ringpool", "tpe-linked", "fjp-lifo", "fjp-async", "jboss");
        assertThat(entrants("coroutines")).contains("kotlin-default");
        assertThat(entrants("coldStart")).containsExactly("ringpool", "tpe-linked", "fjp-lifo", "fjp-async");
        assertThat(entrants("timeouts")).contains("stpe").doesNotContain("jboss");
        assertThat(entrants("fib"))
                .containsExactly("ringpool", "fjp-lifo", "fjp-async", "tuned-fjp", "sequential", "ringpool-1worker");
        assertThat(entrants("priorities")).containsExactly("ringpool", "tpe-priority");
        assertThat(entrants("serial")).containsExactly("ringpool", "tpe-linked", "fjp-lifo", "fjp-async", "jboss");
        assertThat(entrants("keyedSkewed")).contains("stripes").doesNotContain("tpe-priority");
        assertThat(entrants("resize")).containsExactly("ringpool", "tpe-linked", "tpe-array", "jboss");
        assertThat(entrants("timers")).contains("ringpool", "stpe", "jboss").doesNotContain("tpe-linked");
        assertThat(entrants("timers").contains("fjp-lifo"))
                .isEqualTo(Runtime.version().feature() >= 25);
    }

    @Test
    void aFormerNameStillChoosesItsContender() {
        assertThat(plan("tree", "design-lingering").get(0).contenders())
                .map(Named::name)
                .containsExactly("design-batch-delay");
    }

    @Test
    void aSweepRepeatsOnlyTheWorkloadsThatItChanges() {
        var points = Planner.cross(List.of(TWO_WORKERS.knobs()), Knob.TASK_NANOS, List.of(0L, 1000L));

        assertThat(Planner.plan(SUITE, List.of("flood1", "tree"), List.of("ringpool"), points))
                .map(step -> step.workload().name() + " " + step.knobs().get(Knob.TASK_NANOS))
                .containsExactly("flood1 0", "flood1 1000", "tree null");
    }

    @Test
    void latencyRunsAtALightRateUnlessOneIsGiven() {
        var points = Planner.cross(List.of(TWO_WORKERS.knobs()), Knob.TASK_NANOS, List.of(0L, 1_000_000L));

        assertThat(Planner.plan(SUITE, List.of("latency"), List.of("ringpool"), points))
                .map(step -> step.knobs().get(Knob.RATE))
                .containsExactly(2_000L, 250L);
        assertThat(Planner.plan(SUITE, List.of("latency"), List.of("ringpool"), List.of(Map.of(Knob.RATE, 7L))))
                .map(step -> step.knobs().get(Knob.RATE))
                .containsExactly(7L);
    }

    @Test
    void otherWorkloadsRunFirstOnPoolsOfTheSameContender(@TempDir Path folder) throws Exception {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(PoolContender.class.getName()), Recorded.class.getName());

        Trial trial = new PoolSuite(List.of(folder)).open("tree", "recorded", TWO_WORKERS.with(Knob.AFTER_OTHERS, 1));
        trial.finish();

        assertThat(Recorded.POOLS).hasSize(8).allMatch(ExecutorService::isTerminated);
        assertThat(Recorded.POOLS.subList(0, 7)).allMatch(pool -> pool.getCompletedTaskCount() > 200);
    }

    /** Keeps every pool that it makes. */
    public static final class Recorded implements PoolContender {
        static final List<ThreadPoolExecutor> POOLS = new ArrayList<>();

        @Override
        public String name() {
            return "recorded";
        }

        @Override
        public String description() {
            return "a fixed pool";
        }

        @Override
        public ExecutorService create(PoolSize size) {
            ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(size.workers());
            POOLS.add(pool);
            return pool;
        }
    }

    private static long oneRound(String workload, String contender, Settings settings) throws Exception {
        Trial trial = SUITE.open(workload, contender, settings);
        try {
            return trial.runRound();
        } finally {
            trial.finish();
        }
    }

    private static List<String> entrants(String workload) {
        return plan(workload, "default").get(0).contenders().stream()
                .map(Named::name)
                .toList();
    }

    private static List<Step> plan(String workloads, String... contenders) {
        return Planner.plan(SUITE, List.of(workloads), List.of(contenders), List.of(TWO_WORKERS.knobs()));
    }
}
