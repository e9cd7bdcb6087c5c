package dev.ringpool.bench.workloads.libraries.external;

import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.KotlinDefault;
import java.util.concurrent.ExecutorService;
import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CoroutineDispatcher;
import kotlinx.coroutines.CoroutineScope;
import kotlinx.coroutines.CoroutineStart;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ExecutorsKt;

/**
 * Coroutines that launch coroutines. These are the calls behind the Kotlin below, made from Java so that the build
 * needs no second compiler.
 *
 * <pre>{@code
 * runBlocking(pool.asCoroutineDispatcher()) { repeat(100) { launch { repeat(100) { launch { count() } } } } }
 * }</pre>
 */
public final class NestedLaunches implements Trial {
    private static final int CHILDREN = 100;
    private static final int LAUNCHES = CHILDREN + CHILDREN * CHILDREN;

    private final CoroutineDispatcher dispatcher;
    private final TaskCounter finished = new TaskCounter();

    public NestedLaunches(ExecutorService pool) {
        dispatcher = pool instanceof KotlinDefault ? Dispatchers.getDefault() : ExecutorsKt.from(pool);
    }

    @Override
    public long runRound() throws InterruptedException {
        BuildersKt.runBlocking(dispatcher, (scope, continuation) -> launchChildren(scope, 2));
        finished.awaitMore(1 + LAUNCHES);
        return LAUNCHES;
    }

    private Unit launchChildren(CoroutineScope parent, int levels) {
        for (int child = 0; levels > 0 && child < CHILDREN; child++) {
            BuildersKt.launch(
                    parent,
                    EmptyCoroutineContext.INSTANCE,
                    CoroutineStart.DEFAULT,
                    (scope, continuation) -> launchChildren(scope, levels - 1));
        }
        finished.increment();
        return Unit.INSTANCE;
    }
}
