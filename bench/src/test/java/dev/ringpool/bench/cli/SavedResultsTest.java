package dev.ringpool.bench.cli;

import static dev.ringpool.bench.support.Samples.THROUGHPUT;
import static dev.ringpool.bench.support.Samples.row;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.support.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code show} and {@code compare}. */
class SavedResultsTest {
    @TempDir
    Path folder;

    @Test
    void showWritesEveryFormAndMakesItsFolder() {
        Path out = folder.resolve("new folder");

        Outcome outcome = Outcome.of(
                        "show", Samples.VERSION_1,
                        "--json", out.resolve("a.json"),
                        "--csv", out.resolve("a.csv"),
                        "--html", out.resolve("a.html"),
                        "--svg", out.resolve("a.svg"),
                        "--markdown", out.resolve("a.md"))
                .succeeded();

        assertThat(outcome.out()).contains("Against the best peer", "FAILED: ", "HUNG: ");
        assertThat(ResultFile.read(out.resolve("a.json"))).isEqualTo(Samples.version1());
        assertThat(out.toFile().listFiles())
                .hasSize(5)
                .allSatisfy(file -> assertThat(file).content(UTF_8).contains("flood1"));
    }

    @Test
    void showKeepsOnlyTheChosenWorkloads() {
        assertThat(Outcome.of("show", Samples.VERSION_1, "--workloads", "latency")
                        .succeeded()
                        .out())
                .contains("latency, ")
                .doesNotContain("flood1, ");
    }

    @Test
    void compareSaysWhatGotBetterOrWorseAndWhatWasNotRun() throws IOException {
        Path before = save("before", peer("up", 100), peer("down", 100), peer("same", 100), peer("gone", 100));
        Path after = save("after", peer("up", 200), peer("down", 50), peer("same", 101), peer("new", 100));

        assertThat(Outcome.of("compare", before, after).succeeded().out())
                .containsPattern(" up .* 2\\.00x .* better")
                .containsPattern(" down .* 0\\.50x .* worse")
                .containsPattern(" same .* tie")
                .containsPattern(" gone +100 ±1% +not run")
                .containsPattern(" new +not run +100")
                .doesNotContain("differ");
    }

    @Test
    void compareMatchesARowThatWasSavedUnderAFormerName() throws IOException {
        Path before = save("before", peer("design-lingering", 100));
        Path after = save("after", peer("design-batch-delay", 200));

        assertThat(Outcome.of("compare", before, after).succeeded().out())
                .containsPattern(" design-batch-delay .* 2\\.00x .* better");
    }

    @Test
    void compareWarnsOfAnotherMachine() throws IOException {
        assertThat(Outcome.of("compare", Samples.VERSION_1, save("after", peer("a", 1)))
                        .succeeded()
                        .out())
                .contains("The machine, the JDK or the JVM flags differ");
    }

    private static Row peer(String name, double score) {
        return row(THROUGHPUT, name, Role.PEER, score, 1);
    }

    private Path save(String name, Row... rows) throws IOException {
        return Files.writeString(folder.resolve(name), ResultFile.toJson(Samples.of(List.of(rows))));
    }
}
