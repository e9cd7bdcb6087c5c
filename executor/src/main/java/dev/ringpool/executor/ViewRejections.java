package dev.ringpool.executor;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.monitoring.Refusals.Outcome;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The {@link RejectedExecutionHandler} of a {@link ThreadPoolView}. At first that is the pool's {@link WhenFull} in a
 * handler's clothes, so that a library which wraps it to count rejections changes nothing else.
 */
@SuppressWarnings("ReferenceEquality") // Handlers and tasks are told apart by identity.
final class ViewRejections {
    /** Far more retries than a submitter that is just about to queue its task needs, and far from the stack's end. */
    private static final int MAX_FRUITLESS_RETRIES = 32;

    /** One call of the user's handler. Only the submitting thread sees it. */
    private static final class Call {
        final Admission admission;
        final Runnable task;
        final long callerNanos;

        /** How many calls in a row, this one included, have found the pool full with no task to drop. */
        int fruitless;

        /** Whether the handler has passed the task on to the pool's own policy, which counts for itself. */
        boolean passedOn;

        boolean inTime = true;

        Call(Admission admission, Runnable task, long callerNanos) {
            this.admission = admission;
            this.task = task;
            this.callerNanos = callerNanos;
        }
    }

    private final ThreadPoolExecutor view;
    private final Admission admission;
    private final Instruments instruments;
    private final RejectedExecutionHandler own;

    @SuppressWarnings("ThreadLocalUsage") // One per view, and removed when the outermost call ends.
    private final ThreadLocal<@Nullable Call> innermost = new ThreadLocal<>();

    /** Written by whoever sets a handler. */
    private volatile RejectedExecutionHandler handler;

    ViewRejections(ThreadPoolExecutor view, Admission admission, Instruments instruments) {
        this.view = view;
        this.admission = admission;
        this.instruments = instruments;
        this.own = asHandler(admission.whenFull());
        this.handler = own;
    }

    RejectedExecutionHandler handler() {
        return handler;
    }

    void setHandler(RejectedExecutionHandler replacement) {
        handler = replacement;
    }

    boolean replacesPolicy() {
        return handler != own;
    }

    /** Leaves a refused task to the handler. Returns false if the caller's own time limit ended a wait for room. */
    boolean refuse(Admission from, Runnable task, long callerNanos) {
        Call outer = innermost.get();
        Call call = new Call(from, task, callerNanos);
        if (outer != null && !view.isShutdown() && view.getQueue().peek() == null) {
            // DiscardOldestPolicy submits again until there is room, and would overflow the stack while all places are
            // held by what cannot be dropped. As its queue shows no task, a ThreadPoolExecutor would accept this one.
            call.fruitless = outer.fruitless + 1;
            if (call.fruitless > MAX_FRUITLESS_RETRIES) {
                from.submitBeyondCapacity(task);
                return true;
            }
            SpinPolicy.pause(Long.MAX_VALUE);
        }
        if (task instanceof TaskFuture<?> future) {
            future.share();
        }
        innermost.set(call);
        try {
            handler.rejectedExecution(InstrumentedTasks.unwrap(task), view);
            return call.inTime;
        } finally {
            if (outer == null) {
                innermost.remove();
            } else {
                innermost.set(outer);
            }
            if (!call.passedOn) {
                instruments.refusals.add(Outcome.HANDED_TO_HANDLER, 1);
            }
        }
    }

    private void applyOwnPolicy(Runnable task, ThreadPoolExecutor executor) {
        if (executor != view) {
            throw new RejectedExecutionException("This handler is the whenFull policy of pool \""
                    + instruments.scheduler.settings.name() + "\", and serves no other executor. Give " + executor
                    + " one of the policies of ThreadPoolExecutor.");
        }
        Call call = innermost.get();
        if (call != null && InstrumentedTasks.unwrap(call.task) == task) {
            call.passedOn = true;
            call.inTime = call.admission.applyWhenFull(call.task, call.callerNanos);
        } else {
            Runnable wrapped = instruments.wrap(task);
            if (!admission.offer(wrapped)) {
                admission.applyWhenFull(wrapped, Long.MAX_VALUE);
            }
        }
    }

    /** Where the JDK has a counterpart, the handler is an instance of it, for code that asks which policy is set. */
    private RejectedExecutionHandler asHandler(WhenFull policy) {
        return switch (policy.kind) {
            case REJECT ->
                new ThreadPoolExecutor.AbortPolicy() {
                    @Override
                    public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                        applyOwnPolicy(task, executor);
                    }
                };
            case CALLER_RUNS ->
                new ThreadPoolExecutor.CallerRunsPolicy() {
                    @Override
                    public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                        applyOwnPolicy(task, executor);
                    }
                };
            case DISCARD ->
                new ThreadPoolExecutor.DiscardPolicy() {
                    @Override
                    public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                        applyOwnPolicy(task, executor);
                    }
                };
            case DISCARD_OLDEST ->
                new ThreadPoolExecutor.DiscardOldestPolicy() {
                    @Override
                    public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                        applyOwnPolicy(task, executor);
                    }
                };
            case BLOCK, HANDLER -> this::applyOwnPolicy;
        };
    }
}
