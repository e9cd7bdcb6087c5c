package dev.ringpool.integration.packaging.tangled.scheduler.queue;

import dev.ringpool.integration.packaging.tangled.scheduler.control.Scheduler;

/** Breaks a rule on purpose: it names a higher layer. */
public final class Ring {
    public Scheduler owner;
}
