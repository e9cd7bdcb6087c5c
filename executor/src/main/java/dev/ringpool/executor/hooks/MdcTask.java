package dev.ringpool.executor.hooks;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Runs a task in the MDC of the thread that made this object, and then gives the running thread its own back. */
public final class MdcTask implements Runnable {
    private final Runnable task;
    private final @Nullable Map<String, String> submitted = MDC.getCopyOfContextMap();

    public MdcTask(Runnable task) {
        this.task = task;
    }

    @Override
    public void run() {
        Map<String, String> own = MDC.getCopyOfContextMap();
        install(submitted);
        try {
            task.run();
        } finally {
            install(own);
        }
    }

    private static void install(@Nullable Map<String, String> context) {
        if (context == null) {
            MDC.clear();
        } else {
            MDC.setContextMap(context);
        }
    }
}
