package dev.ringpool.executor.tasks;

import java.util.concurrent.Callable;

/** Lets the body of a parallel call use methods that throw checked exceptions. */
final class Unchecked {
    private Unchecked() {}

    static <T> T call(Callable<T> call) {
        try {
            return call.call();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
