package dev.ringpool.bench.pools;

import java.util.function.Function;
import java.util.stream.Stream;

/** A contender that has a call of its own to map a stream in order. */
public interface StreamMapper {
    /** Returns the results in the order of the items, with at most {@code window} in flight. */
    <T, R> Stream<R> map(Stream<T> source, int window, Function<T, R> function);
}
