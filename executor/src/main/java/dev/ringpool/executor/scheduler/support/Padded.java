package dev.ringpool.executor.scheduler.support;

/**
 * Keeps a subclass's fields 128 bytes from the object before it. A subclass declares its busy fields as longs and
 * follows them with the same padding, since the JVM keeps fields of one size in order.
 */
@SuppressWarnings({"unused", "MultiVariableDeclaration"})
public abstract class Padded {
    private int headerGap;
    private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15;

    protected Padded() {}
}
