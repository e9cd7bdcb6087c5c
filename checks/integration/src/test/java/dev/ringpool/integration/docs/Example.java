package dev.ringpool.integration.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.integration.support.Command;
import java.util.List;
import java.util.regex.Pattern;

/** A Java block of a page: either a whole program, or an excerpt from a test. */
public record Example(String place, String code) {
    private static final Pattern PROMISED_LINE = Pattern.compile("// prints (.+)");
    private static final Pattern PUBLIC_CLASS = Pattern.compile("public (?:final )?class (\\w+)");

    public boolean isProgram() {
        return code.contains("public static void main(");
    }

    public String className() {
        return PUBLIC_CLASS
                .matcher(code)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(place + " has no public class."))
                .group(1);
    }

    /** Checks a run of this program: silent on standard error, and true to its "// prints" comments. */
    public void verify(Command.Output output) {
        assertThat(output.err()).as("standard error of %s", place).isEmpty();
        assertThat(output.out()).as("output of %s", place).isNotBlank();
        List<String> promised = PROMISED_LINE
                .matcher(code)
                .results()
                .map(match -> match.group(1).strip())
                .toList();
        if (!promised.isEmpty()) {
            assertThat(output.out().lines()).as("output of %s", place).containsSubsequence(promised);
        }
    }

    @Override
    public String toString() {
        return place;
    }
}
