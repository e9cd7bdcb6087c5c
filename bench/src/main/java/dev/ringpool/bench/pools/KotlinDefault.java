package dev.ringpool.bench.pools;

/**
 * Stands for Kotlin's {@code Dispatchers.Default}, which is no {@code ExecutorService}. The coroutine workload uses
 * that dispatcher when it is given this.
 */
public final class KotlinDefault extends CallerPool {
    /** Kotlin reads the size once, when the dispatcher is first used. */
    KotlinDefault(int workers) {
        System.setProperty("kotlinx.coroutines.scheduler.core.pool.size", Integer.toString(workers));
    }
}
