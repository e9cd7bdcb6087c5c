package dev.ringpool.executor.parallel;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.hooks.CallContext;
import dev.ringpool.executor.hooks.CallContexts;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A pool's joins and loops. They fork only while the worker has too little on offer; otherwise they are plain calls. */
public final class Parallel {
    /** The body of a loop over sub-ranges. */
    public interface RangeBody {
        void accept(int from, int to);
    }

    private final PoolFutures pool;
    private final Scheduler scheduler;
    private final Predicate<Runnable> admission;
    private final Scopes scopes;
    private final Forks forks;

    /** Null without a parallel decorator or a tracing agent. */
    private final @Nullable CallContexts contexts;

    /** The admission queues a task, returns false if the pool is full, and throws if it is shut down. */
    public Parallel(PoolFutures pool, Predicate<Runnable> admission, @Nullable CallContexts contexts) {
        this.pool = pool;
        this.scheduler = pool.scheduler;
        this.admission = admission;
        this.contexts = contexts;
        this.scopes = new Scopes(scheduler);
        this.forks = new Forks(scheduler, scopes);
    }

    /** Tells whether a join may simply call its halves. */
    public boolean hasEnoughOnOffer() {
        Worker worker = scheduler.currentWorker();
        return worker != null && Segment.mayGoOn(worker.handle.forks);
    }

    public <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> left, Supplier<B> right, BiFunction<A, B, R> combine) {
        return join(left, right, combine, null);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The results are the suppliers' own.
    private <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> left, Supplier<B> right, BiFunction<A, B, R> combine, @Nullable CallContext captured) {
        Worker worker = scheduler.currentWorker();
        if (worker == null) {
            CallContext context = capture(null);
            return (R) fromOutside(
                    context, () -> join(left, right, combine, context), () -> combine.apply(left.get(), right.get()));
        }
        if (!forks.shouldFork(worker)) {
            return combine.apply(left.get(), right.get());
        }
        Fork fork = forks.runBoth(worker, left, carry(capture(captured), right));
        return combine.apply((A) fork.leftResult, (B) fork.rightResult);
    }

    public void join(Runnable left, Runnable right) {
        Supplier<Runnable> first = () -> ran(left);
        Supplier<Runnable> second = () -> ran(right);
        join(first, second, (a, b) -> a);
    }

    private static Runnable ran(Runnable action) {
        action.run();
        return action;
    }

    /*
     * A loop starts as a plain one, which costs a nested call no object and no lock. Only what is left when an offer
     * is wanted becomes a segment.
     */

    public void forEach(int from, int to, IntConsumer body) {
        Worker worker = scheduler.currentWorker();
        int index = from;
        while (index < to && staysPlain(worker)) {
            body.accept(index++);
        }
        if (index != to) {
            loop(new IndexSegment(index, to, body));
        }
    }

    public void forEachRange(int from, int to, RangeBody body) {
        loop(new RangeSegment(from, to, scheduler.registry.target(), body));
    }

    public <R extends @Nullable Object> R reduce(
            int from, int to, R identity, IntFunction<? extends R> mapper, BinaryOperator<R> combine) {
        Worker worker = scheduler.currentWorker();
        int index = from;
        R total = identity;
        while (index < to && staysPlain(worker)) {
            total = combine.apply(total, mapper.apply(index++));
        }
        return index == to ? total : loop(new Reductions.OfObject<R>(index, to, true, total, mapper, combine)).result;
    }

    public long reduceLong(int from, int to, long identity, IntToLongFunction mapper, LongBinaryOperator combine) {
        Worker worker = scheduler.currentWorker();
        int index = from;
        long total = identity;
        while (index < to && staysPlain(worker)) {
            total = combine.applyAsLong(total, mapper.applyAsLong(index++));
        }
        return index == to ? total : loop(new Reductions.OfLong(index, to, true, total, mapper, combine)).result;
    }

    public double reduceDouble(
            int from, int to, double identity, IntToDoubleFunction mapper, DoubleBinaryOperator combine) {
        Worker worker = scheduler.currentWorker();
        int index = from;
        double total = identity;
        while (index < to && staysPlain(worker)) {
            total = combine.applyAsDouble(total, mapper.applyAsDouble(index++));
        }
        return index == to ? total : loop(new Reductions.OfDouble(index, to, true, total, mapper, combine)).result;
    }

    private boolean staysPlain(@Nullable Worker worker) {
        return worker != null && (Segment.mayGoOn(worker.handle.forks) || !forks.shouldFork(worker));
    }

    private <S extends Segment<S>> S loop(S whole) {
        return loop(whole, null);
    }

    private <S extends Segment<S>> S loop(S whole, @Nullable CallContext captured) {
        if (whole.remaining() < 0) {
            throw new IllegalArgumentException("The range from " + whole.next + " to " + whole.end
                    + " is reversed: from must not be greater than to.");
        }
        if (whole.remaining() == 0) {
            return whole;
        }
        CallContext context = capture(captured);
        Worker worker = scheduler.currentWorker();
        if (worker == null) {
            fromOutside(context, () -> loop(whole, context), () -> runAlone(whole));
            return whole;
        }
        StackRoom.ensure();
        Scope parent = Scopes.current(worker);
        Scope scope = new Scope(parent);
        worker.handle.forks.enter(scope);
        try {
            runSegment(whole, scope, context);
        } finally {
            worker.handle.forks.enter(parent);
        }
        scopes.end(scope);
        return whole;
    }

    /** Works through a segment, and splits what is left of it whenever an offer is wanted. */
    private <S extends Segment<S>> S runSegment(S segment, Scope loop, @Nullable CallContext context) {
        Worker worker = Objects.requireNonNull(scheduler.currentWorker());
        try {
            while (segment.remaining() > 0) {
                if (!Segment.mayGoOn(worker.handle.forks)
                        && forks.shouldFork(worker)
                        && segment.remaining() > segment.grain()) {
                    S upper = segment.splitOffUpperHalf();
                    forks.runBoth(
                            worker,
                            () -> runSegment(segment, loop, context),
                            carry(context, () -> runSegment(upper, loop, context)));
                    if (!loop.isStopped()) {
                        segment.append(upper);
                    }
                    break;
                } else {
                    segment.advance(worker.handle.forks);
                }
            }
        } catch (Throwable failure) {
            // Straight to the loop's own scope, so that all its parts stop at once.
            scopes.fail(loop, failure);
        }
        return segment;
    }

    private static Segment<?> runAlone(Segment<?> segment) {
        while (segment.remaining() > 0) {
            throwIfInterrupted();
            segment.advance(null);
        }
        return segment;
    }

    /** Hands the call to the pool and waits. If the pool is full, the caller, who would wait anyway, does the work. */
    private @Nullable Object fromOutside(@Nullable CallContext context, Supplier<?> inPool, Supplier<?> alone) {
        throwIfInterrupted();
        OutsideCall call = OutsideCall.of(pool, scopes, carry(context, inPool));
        return admission.test(call) ? call.await() : alone.get();
    }

    /** Returns the caller's context. A call from outside has captured it before it came in. */
    private @Nullable CallContext capture(@Nullable CallContext captured) {
        return captured != null || contexts == null ? captured : contexts.capture();
    }

    /** Readies a part of a call for another thread. */
    private static Supplier<?> carry(@Nullable CallContext context, Supplier<?> part) {
        return context == null ? part : context.carry(part);
    }

    private static void throwIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw Scopes.interruption();
        }
    }
}
