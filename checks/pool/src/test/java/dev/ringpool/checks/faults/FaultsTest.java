package dev.ringpool.checks.faults;

import dev.ringpool.checks.jvm.Jvm;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class FaultsTest {
    /** Where an overflow can strike depends on what is inlined, so each compiler gets a turn. */
    @ParameterizedTest
    @CsvSource({"warm, -Xint", "warm, -XX:TieredStopAtLevel=1", "warm, -Xbatch", "cold, -Xmixed"})
    void aStackOverflowInsideASubmitLeavesThePoolWhole(String start, String compiler) throws InterruptedException {
        new Jvm()
                .options(compiler, "-D" + Jvm.RING_SLOTS + "=1")
                .run(StackOverflowProbe.class, start)
                .requireSuccess();
    }

    @ParameterizedTest
    @CsvSource({"outside, some", "task, some", "outside, none", "task, none"})
    void runningOutOfMemoryWhileAQueueGrowsLosesNoTask(String submitter, String heapLeft) throws InterruptedException {
        new Jvm()
                .options("-Xmx16m")
                .run(OutOfMemoryProbe.class, submitter, heapLeft)
                .requireSuccess();
    }
}
