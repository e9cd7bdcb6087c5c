package dev.ringpool.executor.scheduling;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Keeps a subclass's fields 128 bytes from the object before it. A subclass declares its busy fields as longs and
 * follows them with the same padding, since the JVM keeps fields of one size in order.
 */
@SuppressWarnings({"unused", "MultiVariableDeclaration"})
abstract class Padded {
    private int headerGap;
    private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15;

    static VarHandle longField(MethodHandles.Lookup owner, String name) {
        try {
            return owner.findVarHandle(owner.lookupClass(), name, long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }
}
