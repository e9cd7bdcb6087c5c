package dev.ringpool.bench.pools;

import java.lang.reflect.Method;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Stands for the JDK's {@code Gatherers.mapConcurrent}, which is no {@code ExecutorService} and runs each item on a
 * virtual thread. The tool is compiled for Java 17, so it sets each stream up by reflection.
 */
public final class MapConcurrent extends CallerPool implements StreamMapper {
    /** Whether this JDK has gatherers. */
    public static final boolean IS_AVAILABLE = Runtime.version().feature() >= 24;

    /** The JDK reads the number of carrier threads once, when the first virtual thread is made. */
    MapConcurrent(int workers) {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", Integer.toString(workers));
    }

    @Override
    @SuppressWarnings("unchecked") // The gatherer gives what the function returns.
    public <T, R> Stream<R> map(Stream<T> source, int window, Function<T, R> function) {
        try {
            Method mapConcurrent =
                    Class.forName("java.util.stream.Gatherers").getMethod("mapConcurrent", int.class, Function.class);
            return (Stream<R>) Stream.class
                    .getMethod("gather", mapConcurrent.getReturnType())
                    .invoke(source, mapConcurrent.invoke(null, window, function));
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("the JDK that --java names has no Gatherers.mapConcurrent", failure);
        }
    }
}
