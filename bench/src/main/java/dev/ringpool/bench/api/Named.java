package dev.ringpool.bench.api;

/** Something that a flag can pick and {@code bench/run list} can explain. */
public interface Named {
    /** The name used in flags and results. It holds no comma, since flags take lists. */
    String name();

    /** One line for {@code bench/run list}. */
    String description();
}
