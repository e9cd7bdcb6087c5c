package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When a side pauses. The other side is played by a limit that moves on by a set number of steps with each look. */
class ContentionDelayTest {
    private static final int CALLS = 3_000;

    private long limit = 1_000;
    private int stepsPerLook;
    private final ContentionDelay delay = new ContentionDelay(() -> {
        long seen = limit;
        limit += stepsPerLook;
        return seen;
    });

    private long pausesWithALeadOf(int lead) {
        return IntStream.range(0, CALLS)
                .filter(call -> delay.keep(limit - lead))
                .count();
    }

    @Test
    void pausesEachTimeThatItCatchesUpWithAStream() {
        stepsPerLook = 100;
        assertThat(pausesWithALeadOf(1)).isEqualTo(CALLS);
    }

    @Test
    void neverPausesWhenFarBehindOrWhenItHasToWaitAnyway() {
        stepsPerLook = 100;
        assertThat(pausesWithALeadOf(1_000)).isZero();
        assertThat(pausesWithALeadOf(0)).isZero();
    }

    @Test
    void hardlyPausesForATrickleAndStillNoticesWhenAStreamBegins() {
        stepsPerLook = 1;
        assertThat(pausesWithALeadOf(1)).isLessThan(CALLS / 100);
        stepsPerLook = 100;
        assertThat(pausesWithALeadOf(1)).isGreaterThan(CALLS / 2);
    }
}
