package dev.ringpool.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.results.Status;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs, with real JMH forks. */
@Timeout(180)
class RunTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    @TempDir
    Path folder;

    private Path json;

    @BeforeEach
    void nameTheResults() {
        json = folder.resolve("run.json");
    }

    @Test
    void theMainJobChecksAFileAndComparesFourPools() throws IOException {
        Path input = Files.writeString(folder.resolve("two and a bit blocks.txt"), "0123456789".repeat(27_000));

        Outcome outcome = Outcome.briefly("--input", input, "--json", json).succeeded();

        assertThat(outcome.out())
                .contains(
                        "(270 kB, 3 blocks) in a heap of 32",
                        "Every block matches the sequential run",
                        "Real libraries",
                        "futureChains",
                        "Against the best peer");
        assertThat(outcome.err()).containsPattern("\\[12/12] \\d+ s left: ");
        Results results = ResultFile.read(json);
        assertThat(results.complete()).isTrue();
        assertThat(results.machine().java()).contains(System.getProperty("java.runtime.version"));
        assertThat(results.rankings())
                .hasSize(3)
                .allSatisfy(ranking -> assertThat(ranking.rows())
                        .allMatch(row -> row.score() > 0)
                        .extracting(Row::contender)
                        .containsExactlyInAnyOrder("ringpool", "tpe-linked", "fjp-lifo", "jctools"));
    }

    @Test
    void theMainJobCompressesAFileThatIsLargerThanItsHeap() throws Exception {
        Path input = folder.resolve("large");
        try (RandomAccessFile file = new RandomAccessFile(input.toFile(), "rw")) {
            file.setLength(80_000_000);
        }
        StringWriter out = new StringWriter();

        WholeFileJob.run(input, new PrintWriter(out, true));

        assertThat(out.toString()).contains("611 blocks) in a heap of 32", "Every block matches the sequential run");
    }

    @Test
    void theWorkedExampleBuildsAndRuns() {
        Path classes = folder.resolve("mine");
        Path jar = folder.resolve("mine.jar");
        runTool(
                "javac",
                "-cp",
                "target/classes",
                "-d",
                classes.toString(),
                "example/com/example/CallerHelpsPool.java",
                "example/com/example/Hashing.java");
        runTool(
                "jar",
                "--create",
                "--file",
                jar.toString(),
                "-C",
                classes.toString(),
                ".",
                "-C",
                "example",
                "META-INF");

        Outcome.briefly("pools", "--jar", jar, "--workloads=hashing", "--contenders=ringpool,yours", "--json", json)
                .succeeded();

        assertThat(rows())
                .extracting(row -> row.benchmark().workload(), Row::contender, row -> row.score() > 0)
                .containsExactly(tuple("hashing", "ringpool", true), tuple("hashing", "caller-helps", true));
    }

    @Test
    void aContenderThatFailsIsMarkedAndTheRunGoesOn() throws IOException {
        BrokenPools.declare(folder, BrokenPools.Throws.class, BrokenPools.Exits.class);

        Outcome outcome = Outcome.briefly(
                "pools", "--jar", folder, "--workloads=submit", "--contenders=yours,tpe-linked", "--json", json);

        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(rows())
                .extracting(Row::contender, Row::status, Row::message)
                .containsExactly(
                        tuple(BrokenPools.Throws.NAME, Status.FAILED, "no threads today"),
                        tuple("exits", Status.FAILED, "forked VM failed with exit code 7"),
                        tuple("tpe-linked", Status.OK, ""));
        assertThat(rows().get(2).figures().get(Figures.BYTES_PER_TASK))
                .as("a FutureTask and a list node")
                .isBetween(48.0, 200.0);
    }

    @Test
    void aContenderThatHangsIsMarkedAndKilledAndTheRunGoesOn() throws IOException {
        BrokenPools.declare(folder, BrokenPools.Hangs.class);

        Outcome outcome = Outcome.briefly(
                "pools",
                "--jar",
                folder,
                "--workloads=submit,tree",
                "--contenders=hangs",
                "--timeout=1s",
                "--json",
                json);

        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(rows()).extracting(Row::status).containsExactly(Status.HUNG, Status.HUNG);
        await().atMost(PATIENCE)
                .until(() -> ProcessHandle.current().children().findAny().isEmpty());
    }

    @Test
    void latencyRecordsItsRateAndPercentiles() {
        Outcome.briefly("pools", "--workloads=latency", "--contenders=ringpool", "--json", json)
                .succeeded();

        var figures = rows().get(0).figures();
        assertThat(rows().get(0).benchmark().settings()).containsEntry("rate", 2_000L);
        assertThat(Figures.PERCENTILES.stream().map(percentile -> figures.get(Figures.latency(percentile))))
                .doesNotContainNull()
                .isSorted();
    }

    @Test
    void laterForksAddSamplesForUsAndTheFinalistsOnly() {
        Outcome outcome = Outcome.briefly(
                "pools",
                "--workloads=submit",
                "--contenders=ringpool,tpe-linked,tpe-array",
                "--forks",
                "2",
                "--finalists=1",
                "--json",
                json);

        assertThat(outcome.succeeded().out()).containsOnlyOnce("(3 of 6 samples)");
        assertThat(outcome.err()).contains("[5/5]");
        assertThat(rows().get(0).samples()).hasSize(6);
        assertThat(rows().get(0).forkScores()).hasSize(2);
    }

    @Test
    void eachColdSampleIsAJvmAndABrokenPoolIsMarked() throws IOException {
        BrokenPools.declare(folder, BrokenPools.Throws.class, BrokenPools.Exits.class);

        Outcome outcome = Outcome.briefly(
                "pools",
                "--jar",
                folder,
                "--workloads=coldStart",
                "--contenders=ringpool,yours",
                "--verbose",
                "--json",
                json);

        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err().lines().filter(line -> line.startsWith("Elapsed: ")))
                .hasSize(3);
        assertThat(rows())
                .extracting(Row::status, Row::message, row -> row.samples().size())
                .containsExactly(
                        tuple(Status.OK, "", 3),
                        tuple(Status.FAILED, "no threads today", 0),
                        tuple(Status.FAILED, "forked VM failed with exit code 7", 0));
    }

    @Test
    void aQueueSweepGivesACaseForEachValue() {
        Outcome outcome = Outcome.briefly("queues", "--workloads=mpmc", "--contenders=mpmc-ring", "--producers=1,2");

        assertThat(outcome.succeeded().out()).contains("mpmc 1p1c (items/s)", "mpmc 2p1c (items/s)");
    }

    /** The JVM treats this signal as it does Ctrl-C, which a shell makes its background jobs ignore. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aStoppedRunKeepsItsFinishedRowsAndLeavesNoFork() throws Exception {
        BrokenPools.declare(folder, BrokenPools.Hangs.class);
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "pools",
                "--jar=" + folder,
                "--workloads=submit",
                "--contenders=ringpool,hangs",
                "--timeout=10m",
                "--json=" + json));
        command.addAll(Outcome.BRIEFLY);
        Path log = folder.resolve("log");
        Process tool = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(PATIENCE).until(() -> Files.readString(log).contains("[2/2]"));
            List<ProcessHandle> forks =
                    await().atMost(PATIENCE).until(() -> tool.children().toList(), found -> !found.isEmpty());

            tool.destroy();

            assertThat(tool.waitFor()).isNotZero();
            assertThat(Files.readString(log)).contains("1  ringpool", "stopped early");
            assertThat(ResultFile.read(json).complete()).isFalse();
            assertThat(rows()).extracting(Row::contender, Row::status).containsExactly(tuple("ringpool", Status.OK));
            // An orphan that nobody has reaped yet counts as alive, but has no command any more.
            await().atMost(PATIENCE)
                    .until(() -> forks.stream()
                            .allMatch(fork -> fork.info().command().isEmpty()));
        } finally {
            tool.destroyForcibly();
        }
    }

    private List<Row> rows() {
        return ResultFile.read(json).rows();
    }

    private static void runTool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .as(name)
                .isZero();
    }
}
