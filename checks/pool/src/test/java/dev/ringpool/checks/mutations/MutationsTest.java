package dev.ringpool.checks.mutations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.jvm.Outcome;
import dev.ringpool.checks.schedules.FrayJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(600)
class MutationsTest {
    private static final String ALL = "dev.ringpool.checks.mutations.Mutations#all";

    /** In every build, since it shows that Fray controls the threads and that a lost wake-up is seen. */
    @Test
    void aLostWakeUpIsCaught() throws InterruptedException {
        assumeTrue(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
        assertThat(Mutations.find("no-recheck-before-park").requireCaught()).contains("never started");
    }

    @Tag("stress")
    @ParameterizedTest
    @MethodSource(ALL)
    void isCaught(Mutation mutation) throws InterruptedException {
        assumeTrue(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
        assertThat(mutation.requireCaught()).startsWith("FAILED");
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void stillAppliesAndIsDocumented(Mutation mutation) throws IOException {
        assertThat(mutation.apply().compile()).isDirectoryRecursivelyContaining("glob:**.class");
        assertThat(Files.readAllLines(Jvm.projectDirectory().resolve("docs/guarantees.md")))
                .anyMatch(row -> row.startsWith("| `" + mutation.name() + "` |")
                        && row.contains(mutation.guard().name()));
    }

    @Test
    void aGuardThatPassesOrCrashesHasCaughtNothing() {
        assertThatThrownBy(() -> new Guard("lax", classes -> new Outcome(0, "")).findFault(Path.of(""), "fault"))
                .hasMessage("Mutation fault survived lax.");
        assertThatThrownBy(() -> new Guard("frail", classes -> new Outcome(1, "")).findFault(Path.of(""), "fault"))
                .hasMessageContaining("ended with code 1");
    }
}
