package dev.ringpool.bench.results;

import static dev.ringpool.bench.support.Samples.THROUGHPUT;
import static dev.ringpool.bench.support.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.report.Tables;
import dev.ringpool.bench.support.Samples;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFileTest {
    @TempDir
    Path folder;

    @Test
    void aVersion1FileOpensWhole() throws IOException {
        ObjectMapper json = new ObjectMapper();

        assertKept("", json.readTree(version1()), json.readTree(ResultFile.toJson(Samples.version1())));
    }

    @Test
    void version1RowsSayThatTheirErrorsAreOfAnotherKindEvenWhenSavedAgain() throws IOException {
        Results again = read(ResultFile.toJson(Samples.version1()));

        assertThat(again).isEqualTo(Samples.version1());
        assertThat(again.formatVersion()).isEqualTo(2);
        assertThat(again.rows().get(0).hasError()).isTrue();
        assertThat(Tables.legend(again)).contains("format version 1");
        assertThat(Tables.legend(Samples.namedThroughout("new"))).doesNotContain("format version 1");
    }

    @Test
    void aVersion2FileNeedsItsForkScores() {
        assertThatThrownBy(() -> read(version1().replace("\"formatVersion\" : 1", "\"formatVersion\" : 2")))
                .hasMessageContaining("rows[0].forkScores");
    }

    /** Later versions may add fields and raise the version, but must keep every saved value. */
    private static void assertKept(String path, JsonNode saved, JsonNode reread) {
        if (saved.isObject()) {
            saved.properties()
                    .forEach(field ->
                            assertKept(path + "." + field.getKey(), field.getValue(), reread.path(field.getKey())));
        } else if (saved.isArray()) {
            assertThat(reread.size()).as(path).isEqualTo(saved.size());
            for (int index = 0; index < saved.size(); index++) {
                assertKept(path + "[" + index + "]", saved.get(index), reread.get(index));
            }
        } else if (!path.equals(".formatVersion")) {
            assertThat((Object) reread).as(path).isEqualTo(saved);
        }
    }

    @ParameterizedTest
    @FieldSource("dev.ringpool.bench.support.Samples#HOSTILE_NAMES")
    void anyNameSurvivesSaving(String name) throws IOException {
        Results results = Samples.namedThroughout(name);

        assertThat(read(ResultFile.toJson(results))).isEqualTo(results);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileThatWindowsSavedAgainReadsTheSame(String encoding) throws IOException {
        Path file = Files.writeString(
                folder.resolve("run.json"), "\uFEFF" + version1().replace("\n", "\r\n"), Charset.forName(encoding));

        assertThat(ResultFile.read(file)).isEqualTo(Samples.version1());
    }

    @Test
    void aFileInALegacyCodePageIsRefusedForItsEncoding() throws IOException {
        Path file = Files.writeString(
                folder.resolve("run.json"), version1().replace("EPYC", "ÉPYC"), Charset.forName("windows-1252"));

        assertThatThrownBy(() -> ResultFile.read(file)).hasMessageContaining("not valid UTF-8 at line 7");
    }

    @Test
    void fieldsThatALaterReleaseAddedArePassedOver() throws IOException {
        assertThat(read(version1().replace("\"role\"", "\"later\" : [1], \"role\"")))
                .isEqualTo(Samples.version1());
    }

    @Test
    void aNewerVersionIsRefusedWithTheWayOut() {
        assertThatThrownBy(() -> read("{\"formatVersion\": 99, \"rows\": \"of another shape\"}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("format version 99", "newer RingPool");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "[]", "{}", "suite,workload", "{\"formatVersion\": 1}"})
    void anotherKindOfFileIsRefused(String content) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("run.json is damaged or not a result file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "score" : [^,]+     | "score" : "fast"   | rows[0].score is missing or has the wrong type
            "score" : [^,]+     | "score" : null     | rows[0].score
            "score" : [^,]+,    | ''                 | rows[0].score
            "score" : [^,]+     | "score" : -1       | rows[0] holds a number that is negative
            "score" : [^,]+     | "score" : 1e999    | not finite
            "role" : [^,]+      | "role" : "BOSS"    | rows[0].role
            "workers" : \\d+    | "workers" : 1.5    | rows[0].case.settings.workers
            "contender" : [^,]+ | "contender" : null | rows[0].contender
            "rows" : \\[        | "rows" : [ null,   | rows[0]
            "complete"          | complete           | not valid JSON at line 5
            """)
    void damageIsNamed(String pattern, String replacement, String message) {
        assertThatThrownBy(() -> read(version1().replaceFirst(pattern, replacement)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aRepeatedRowIsRefused() {
        Row row = row(THROUGHPUT, "twice", Role.PEER, 1, 0);

        assertThatThrownBy(() -> read(ResultFile.toJson(Samples.of(List.of(row, row)))))
                .hasMessageContaining("rows[1] repeats");
    }

    @Test
    void aFileThatIsCutShortAnywhereIsRefused() throws IOException {
        String whole = version1().strip();
        new SplittableRandom(1)
                .ints(50, 0, whole.length())
                .forEach(length -> assertThatThrownBy(() -> read(whole.substring(0, length)))
                        .isInstanceOf(BadInputException.class));
    }

    @Test
    void mergingTakesASharedCaseWholeFromTheLaterRun() {
        Case tree = new Case("pools", "tree", Map.of(), "tasks/s", true);
        Row kept = row(tree, "a", Role.PEER, 1, 0);
        Row later = row(THROUGHPUT, "b", Role.PEER, 2, 0);
        Results earlier = Samples.of(List.of(row(THROUGHPUT, "a", Role.PEER, 3, 0), kept));

        assertThat(earlier.merge(Samples.of(List.of(later))).rows()).containsExactly(later, kept);
    }

    @Test
    void runsFromDifferentMachinesAreNotMerged() {
        assertThatThrownBy(() -> Samples.version1().merge(Samples.of(List.of())))
                .hasMessageContaining("cannot be merged");
    }

    private static String version1() throws IOException {
        return Files.readString(Samples.VERSION_1);
    }

    private Results read(String content) throws IOException {
        return ResultFile.read(Files.writeString(folder.resolve("run.json"), content));
    }
}
