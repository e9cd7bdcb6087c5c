package dev.ringpool.queues;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@link StackOverflowProbe} in a JVM of its own, since where the stack runs out depends on what is compiled. */
class StackOverflowTest {
    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-Xmixed"})
    void aCallThatOverflowsTheStackHappensWhollyOrNotAtAll(String mode, @TempDir Path folder) throws Exception {
        FreshJvm.assertSucceeds(StackOverflowProbe.class, mode, folder);
    }
}
