package dev.ringpool.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one use of the tool printed and returned. */
record Outcome(int exitCode, String out, String err) {
    /** The shortest forks that still give a row. */
    static final List<String> BRIEFLY = List.of(
            "--forks=1",
            "--warmup=0",
            "--time=10ms",
            "--iterations=3",
            "--jvm-arg=-Xmx256m",
            "--jvm-arg=-XX:TieredStopAtLevel=1");

    static Outcome of(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] arguments = Arrays.stream(words).map(Object::toString).toArray(String[]::new);
        int exitCode = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
        return new Outcome(exitCode, out.toString(), err.toString());
    }

    static Outcome briefly(Object... words) {
        boolean setsForks = Arrays.asList(words).contains("--forks");
        return of(Stream.concat(Arrays.stream(words), BRIEFLY.stream().skip(setsForks ? 1 : 0))
                .toArray());
    }

    Outcome succeeded() {
        assertThat(exitCode).as(out + err).isZero();
        return this;
    }

    void assertRefused(String message) {
        assertThat(exitCode).as(out + err).isEqualTo(2);
        assertThat(err).hasLineCount(1).startsWith("bench/run: ").contains(message);
        assertThat(out).isEmpty();
    }
}
