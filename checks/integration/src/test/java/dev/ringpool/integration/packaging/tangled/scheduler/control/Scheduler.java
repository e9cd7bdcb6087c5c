package dev.ringpool.integration.packaging.tangled.scheduler.control;

import dev.ringpool.integration.packaging.tangled.scheduler.queue.Ring;
import dev.ringpool.integration.packaging.tangled.timers.Timer;

/** Breaks two rules on purpose: it names a timer, and its nested class closes a cycle. */
public final class Scheduler {
    public Timer timer;

    static final class Part {
        Ring ring;
    }
}
