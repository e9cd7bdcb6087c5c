package dev.ringpool.checks.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            soak --seconds -1        | --seconds is -1, but must be between 0 and
            soak --workers 0         | --workers is 0, but must be between 1 and 1024.
            soak --ring-slots 0      | --ring-slots is 0, but must be between 1 and 1024.
            schedules --schedules 0  | --schedules is 0, but must be between 1 and
            schedules nothing        | There is no scenario "nothing". Choose from [
            mutate nothing           | There is no mutation "nothing". Choose from [no-recheck-before-park,
            """)
    void aBadArgumentIsRefusedBeforeAnythingRuns(String arguments, String message) {
        StringWriter errors = new StringWriter();

        int exitCode = Main.commandLine().setErr(new PrintWriter(errors)).execute(arguments.split(" ", -1));

        assertThat(exitCode).isEqualTo(2);
        assertThat(errors.toString()).contains(message);
    }
}
