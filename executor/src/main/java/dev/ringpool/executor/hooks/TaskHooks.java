package dev.ringpool.executor.hooks;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The user's code around each task. What is null is switched off. */
public record TaskHooks(
        @Nullable UnaryOperator<Runnable> decorator,
        @Nullable Consumer<Object> before,
        @Nullable BiConsumer<Object, @Nullable Throwable> after,
        @Nullable BiConsumer<Object, Throwable> onFailure) {

    public boolean isEmpty() {
        return decorator == null && before == null && after == null && onFailure == null;
    }
}
