package dev.ringpool.bench.pools;

import java.util.function.Function;
import java.util.stream.Stream;

/** No pool at all. A stream is mapped as it would be without one, with no future for each item. */
final class Sequential extends CallerPool implements StreamMapper {
    @Override
    public <T, R> Stream<R> map(Stream<T> source, int window, Function<T, R> function) {
        return source.map(function);
    }
}
