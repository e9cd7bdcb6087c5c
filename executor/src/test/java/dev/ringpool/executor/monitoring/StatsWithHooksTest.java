package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.TaskDecorator;

/** Every count has to come out the same when tasks travel in envelopes. */
class StatsWithHooksTest extends StatsTest {
    @Override
    RingPoolBuilder builder() {
        return super.builder()
                .taskDecorator(TaskDecorator.mdc())
                .onFailure((task, failure) -> {})
                .recordTimes(true);
    }
}
