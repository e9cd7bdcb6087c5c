package dev.ringpool.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.support.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gets one line and exit code 2, before anything is measured. */
class BadInputTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pool                                     | Unknown command "pool". Nearest: pools
            pools --worker 2                         | Unknown flag "--worker". Nearest: --workers
            pools --workloads flod1                  | Unknown workload "flod1". Nearest: flood1
            pools --workloads INVOKEALL              | Nearest: invokeAll
            pools --contenders ringpool,fjp          | Unknown contender "fjp". Nearest: fjp-lifo, fjp-async
            queues --contenders mpmc-rnig            | Nearest: mpmc-ring
            pools --workloads flood1 tree            | A list has commas and no spaces
            pools --workloads ,                      | --workloads is empty
            queues --shapes ,,                       | --shapes is empty
            pools --workers=                         | --workers is ""
            pools --workers                          | --workers
            pools --workers 0                        | --workers is "0", but must be a whole number from 1 to 1024
            pools --workers 1,two                    | --workers is "two"
            pools --workers 1.5                      | --workers is "1.5"
            pools --workers 99999999999999999999     | from 1 to 1024
            pools --capacity -1                      | --capacity is "-1"
            pools --producers 0                      | --producers is "0"
            pools --rate 0                           | --rate is "0"
            pools --cutoff -1                        | --cutoff is "-1"
            pools --task-size 5                      | with a unit
            pools --task-size 2s                     | --task-size is "2s"
            pools --time 0                           | --time is "0"
            pools --forks 0                          | --forks is "0"
            pools --finalists 0                      | --finalists is "0"
            pools --iterations 2                     | from 3 to 1000
            pools --timeout soon                     | --timeout is "soon"
            pools --workloads tree --task-size 1us   | --task-size changes none of the chosen workloads
            pools --workloads fib --contenders jboss | None of the contenders
            queues --shapes 4x4                      | as in 4p1c
            queues --shapes 0p1c                     | from 1 to 1024
            queues --shapes 1p1c --consumers 2       | cannot be combined
            --forks 1 pools                          | --forks must come after the command
            --input absent.bin                       | --input absent.bin does not exist
            --input src                              | is not a readable file
            pools --jar absent.jar                   | does not exist
            pools --jar pom.xml                      | is not a readable jar
            pools --jar src                          | No contender or workload is declared
            pools --java absent                      | cannot be run
            pools --jvm-arg=-XX:+NoSuchFlag          | NoSuchFlag
            pools --json src                         | --json src cannot be written
            pools --html pom.xml/run.html            | cannot be written
            pools --json target/a --csv target/./a   | Give it a name of its own
            list stacks                              | It is pools or queues
            show                                     | FILE
            show absent.json                         | There is no result file absent.json
            show pom.xml                             | pom.xml is damaged or not a result file
            compare pom.xml                          | AFTER
            """)
    void isRefusedInOneLine(String command, String message) {
        Outcome.of((Object[]) command.split(" ")).assertRefused(message);
    }

    @Test
    void aLineBreakInANameDoesNotBreakTheLine() {
        Outcome.of("pools", "--workloads", "a\nb").assertRefused("Unknown workload \"a b\"");
    }

    @Test
    void anEmptyInputIsRefused() throws IOException {
        Outcome.of("--input", Files.createFile(folder.resolve("empty"))).assertRefused("is empty");
    }

    @Test
    void savedResultsAreNotOverwrittenByTheirOwnReport() throws IOException {
        Path saved = Files.copy(Samples.VERSION_1, folder.resolve("run.json"));

        Outcome.of("show", saved, "--html", saved).assertRefused("is also an input");

        assertThat(saved).hasSameBinaryContentAs(Samples.VERSION_1);
    }

    @Test
    void aWorkloadThatWasNotSavedGetsTheNearest() {
        Outcome.of("show", Samples.VERSION_1, "--workloads", "flod1").assertRefused("Nearest: flood1");
    }

    @Test
    void aDeclaredClassThatIsMissingIsNamed() throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(PoolContender.class.getName()), "com.example.Absent");

        Outcome.of("list", "--jar", folder).assertRefused("com.example.Absent");
    }

    @Test
    void aUsersContenderCannotTakeOneOfOurNames() throws IOException {
        Outcome.of("list", "--jar", BrokenPools.declare(folder, BrokenPools.Impostor.class))
                .assertRefused("is named \"ringpool\"");
    }
}
