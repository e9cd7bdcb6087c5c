package dev.ringpool.integration.packaging.tangled.timers;

/** Stands for what is built on a scheduler. */
public final class Timer {}
