package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuilderTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {Integer.MIN_VALUE, -1, 0, 32_768, Integer.MAX_VALUE})
    void aBadWorkerCountIsRefusedWithItsRange(int workers) {
        String message = "workers is " + workers + ", but must be between 1 and 32767.";
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RingPool.builder().workers(workers))
                .withMessage(message);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RingPool.create(workers))
                .withMessage(message);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RingPool.create(workers, Thread::new))
                .withMessage(message);
    }

    static Stream<Arguments> badValues() {
        return Stream.of(
                refusal("queueCapacity is 0, but must be between 1 and 2147483647.", b -> b.queueCapacity(0)),
                refusal("queueCapacity is -1, but must be between 1 and 2147483647.", b -> b.queueCapacity(-1)),
                refusal("maxSpares is -1, but must be between 0 and 32767.", b -> b.maxSpares(-1)),
                refusal("maxSpares is 32768, but must be between 0 and 32767.", b -> b.maxSpares(32_768)),
                refusal("keepAlive is PT0S, but must be more than zero.", b -> b.keepAlive(Duration.ZERO)),
                refusal("keepAlive is PT-1S, but must be more than zero.", b -> b.keepAlive(Duration.ofSeconds(-1))),
                refusal("timeout is PT0S, but must be more than zero.", b -> b.whenFull(WhenFull.block(Duration.ZERO))),
                refusal("name is \"\", but must not be blank.", b -> b.name("")),
                refusal("name is \" \", but must not be blank.", b -> b.name(" ")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("badValues")
    void aBadValueIsRefusedAtOnce(String message, Consumer<RingPoolBuilder> setter) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> setter.accept(RingPool.builder()))
                .withMessage(message);
    }

    static Stream<Arguments> nulls() {
        return Stream.of(
                refusal("name", b -> b.name(null)),
                refusal("threadFactory", b -> b.threadFactory(null)),
                refusal("whenFull", b -> b.whenFull(null)),
                refusal("commitWait", b -> b.commitWait(null)),
                refusal("keepAlive", b -> b.keepAlive(null)),
                refusal("uncaughtExceptionHandler", b -> b.uncaughtExceptionHandler(null)),
                refusal("timeout", b -> b.whenFull(WhenFull.block(null))),
                refusal("handler", b -> b.whenFull(WhenFull.handler(null))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("nulls")
    void aNullIsRefusedByName(String name, Consumer<RingPoolBuilder> setter) {
        assertThatNullPointerException()
                .isThrownBy(() -> setter.accept(RingPool.builder()))
                .withMessage(name + " must not be null.");
    }

    private static Arguments refusal(String expected, Consumer<RingPoolBuilder> setter) {
        return Arguments.of(expected, setter);
    }

    @Test
    void aPolicyWithoutACapacityIsRefused() {
        assertThatIllegalStateException()
                .isThrownBy(() -> RingPool.builder().whenFull(WhenFull.BLOCK).build())
                .withMessageContainingAll("whenFull is BLOCK", "Set queueCapacity");
    }

    @Test
    void theUpperLimitsWork() throws Exception {
        Duration forever = ChronoUnit.FOREVER.getDuration();
        RingPool pool = pools.build(RingPool.builder()
                .workers(32_767)
                .maxSpares(32_767)
                .queueCapacity(Integer.MAX_VALUE)
                .keepAlive(forever)
                .whenFull(WhenFull.block(forever)));
        assertThat(resultOf(pool.submit(() -> "ran"))).isEqualTo("ran");
        assertThat(pool.workers()).isEqualTo(32_767);
        assertThat(Pools.threadsOf(pool)).hasSizeLessThan(4);
    }

    @Test
    void theDefaultIsOneWorkerPerCore() {
        assertThat(pools.track(RingPool.create()).workers())
                .isEqualTo(Runtime.getRuntime().availableProcessors());
    }

    @Test
    void aBuilderMakesIndependentPoolsAndARefusedValueChangesNothing() throws Exception {
        RingPoolBuilder builder = RingPool.builder().workers(2);
        RingPool first = pools.build(builder);
        assertThatIllegalArgumentException().isThrownBy(() -> builder.workers(0));
        RingPool second = pools.build(builder);
        builder.workers(5);
        first.close();

        assertThat(second.name()).matches("ringpool-\\d+").isNotEqualTo(first.name());
        assertThat(second.workers()).isEqualTo(2);
        assertThat(second.submit(() -> "ran").get()).isEqualTo("ran");
    }

    @Test
    void workersCarryThePoolsNameAsPlainText() {
        RingPool pool = pools.build(RingPool.builder().name("100% {} render").workers(2));
        assertThat(Pools.threadsOf(pool)).isEmpty();
        pools.hold(pool, 2);
        assertThat(Pools.threadsOf(pool))
                .extracting(Thread::getName)
                .containsExactlyInAnyOrder("100% {} render-worker-1", "100% {} render-worker-2");
    }

    @ParameterizedTest
    @EnumSource(CommitWait.class)
    void everyCommitWaitCopesWithMoreSubmittersThanCores(CommitWait wait) {
        RingPool pool = pools.build(RingPool.builder().workers(2).commitWait(wait));
        int submitters = Runtime.getRuntime().availableProcessors() + 4;
        CountDownLatch done = new CountDownLatch(submitters * 10_000);
        List<Runnable> tasks = Collections.nCopies(10_000, done::countDown);
        for (int i = 0; i < submitters; i++) {
            pools.outside(Executors.callable(() -> tasks.forEach(pool::execute)));
        }
        Waits.await(done);
    }

    @Test
    void theBuildersHandlerTakesThePlaceOfTheThreads() throws Exception {
        List<String> heard = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(RingPool.builder()
                .uncaughtExceptionHandler((thread, thrown) -> heard.add("pool"))
                .threadFactory(body -> {
                    Thread thread = new Thread(body);
                    thread.setUncaughtExceptionHandler((failed, thrown) -> heard.add("thread"));
                    return thread;
                }));
        pool.execute(() -> {
            throw new IllegalStateException();
        });
        drain(pool);
        assertThat(heard).containsExactly("pool");
    }
}
