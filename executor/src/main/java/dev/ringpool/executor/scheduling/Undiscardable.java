package dev.ringpool.executor.scheduling;

/** Marks a task that was accepted long before it was queued, such as a due timer. It is never discarded for room. */
public interface Undiscardable extends Runnable {}
