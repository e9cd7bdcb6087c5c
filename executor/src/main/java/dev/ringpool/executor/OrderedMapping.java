package dev.ringpool.executor;

import dev.ringpool.executor.futures.FutureWindow;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.Cadence;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The results of {@link RingPool#mapInOrder}. The consumer does all but the mapping: it reads the source, submits a task
 * for each item, and takes the results from a {@link FutureWindow}. So a stream that nobody consumes holds no worker.
 */
final class OrderedMapping<T extends @Nullable Object, R extends @Nullable Object> implements Spliterator<R> {
    private final Admission admission;
    private final PoolFutures futures;
    private final @Nullable InstrumentedTasks instrumented;
    private final Iterator<? extends T> source;
    private final int window;
    private final Function<? super T, ? extends R> function;
    private final FutureWindow<R> inFlight;

    /** The task for an item that was read when the pool had no room. */
    private @Nullable TaskFuture<R> unsent;

    private boolean sourceEnded;

    /** Why no more items are read, if not for lack of them. It is thrown after the results that come before it. */
    private @Nullable Throwable sourceFailure;

    /** What ended the stream. It is thrown again, so that a stream that has failed never looks complete. */
    private @Nullable Throwable failure;

    OrderedMapping(
            Admission admission,
            Instruments instruments,
            Iterator<? extends T> source,
            int window,
            Function<? super T, ? extends R> function) {
        if (window < 1) {
            throw new IllegalArgumentException(
                    "window is " + window + ", but must be 1 or more. A few items per worker keep the pool busy.");
        }
        this.admission = admission;
        this.futures = instruments.futures;
        this.instrumented = instruments.instrumented;
        this.source = source;
        this.window = window;
        this.function = Checks.notNull("function", function);
        this.inFlight = new FutureWindow<>(futures);
    }

    Stream<R> stream() {
        return StreamSupport.stream(this, false).onClose(inFlight::close);
    }

    @Override
    public boolean tryAdvance(Consumer<? super R> action) {
        if (failure != null) {
            throw InstrumentedTasks.rethrow(failure);
        }
        R result;
        try {
            fill();
            if (inFlight.size() == 0) {
                if (sourceFailure != null) {
                    throw sourceFailure;
                }
                return false;
            }
            result = takeResult();
        } catch (Throwable thrown) {
            failure = thrown;
            inFlight.close();
            throw InstrumentedTasks.rethrow(thrown);
        }
        action.accept(result);
        return true;
    }

    /** Replaces the item that was last handed out, and reads further ahead only while no result is ready. */
    private void fill() {
        checkNotStopped();
        boolean more = !sourceEnded;
        while (more) {
            try {
                more = submitNext() && inFlight.size() < window && !inFlight.isFirstDone();
            } catch (Throwable thrown) {
                sourceFailure = thrown;
                sourceEnded = true;
                more = false;
            }
            checkNotStopped();
        }
    }

    /** Each item is submitted before the next is read, since the source may wait for what the function does. */
    private boolean submitNext() {
        TaskFuture<R> task = unsent;
        if (task == null) {
            if (!source.hasNext()) {
                sourceEnded = true;
                return false;
            }
            task = taskFor(source.next());
        }
        if (!admission.trySubmit(task)) {
            if (inFlight.size() > 0) {
                // A full pool narrows the window. Its policy applies only if the stream could not go on otherwise.
                unsent = task;
                return false;
            }
            admission.submitToFullPool(task, Long.MAX_VALUE);
        }
        unsent = null;
        inFlight.add(task);
        return true;
    }

    private TaskFuture<R> taskFor(T item) {
        Function<? super T, ? extends R> mapper = function;
        // The workers read nothing of this object, whose fields the consumer keeps writing.
        Callable<R> call = () -> mapper.apply(item);
        if (instrumented == null) {
            return new ItemTask<>(futures, call);
        }
        return Objects.requireNonNull(instrumented.<R, TaskFuture<R>>futureOf(
                mapper, call, Cadence.NOW, work -> new ItemTask<>(futures, work)));
    }

    private R takeResult() throws Throwable {
        try {
            return inFlight.take();
        } catch (ExecutionException e) {
            // The interrupt of a consumer that ran the item itself has gone to the function.
            checkNotStopped();
            throw Objects.requireNonNull(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw interrupted();
        } catch (CancellationException e) {
            checkNotStopped();
            throw new CancellationException("Pool \"" + futures.scheduler.settings.name()
                    + "\" has dropped an item of mapInOrder, on shutdownNow or by its WhenFull policy.");
        }
    }

    private void checkNotStopped() {
        if (inFlight.isClosed()) {
            throw new CancellationException("The stream from mapInOrder is closed.");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
    }

    private static CancellationException interrupted() {
        return new CancellationException("The thread that consumes the stream from mapInOrder was interrupted.");
    }

    /** A split would read ahead of the window. */
    @Override
    public @Nullable Spliterator<R> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED;
    }

    private static final class ItemTask<R extends @Nullable Object> extends TaskFuture<R> {
        ItemTask(PoolFutures pool, Callable<R> work) {
            super(pool, work);
        }

        @Override
        public boolean hasHiddenWaiter() {
            return true;
        }
    }
}
