package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.inside;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolMXBean;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.monitoring.Warnings;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import javax.management.JMX;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A spare thread runs what no worker can, and the pool says so. */
class RescueTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    @Test
    void anAwaitedChildRunsOnAnotherThreadWhileTheOtherWorkersAreBusyForGood() throws Exception {
        each(pools, Call.UNTIMED, History.values(), (call, history) -> {
            RingPool pool = history.applyTo(pools.create(3));
            pools.hold(pool, 2);
            assertChildRunsElsewhere(pool, call);
            Waits.until("the rescue is counted", () -> pool.stats().rescues() > 0);
        });
    }

    @Test
    void anAwaitedChildRunsOnAnotherThreadWhileTheOtherWorkerComputes() throws Exception {
        RingPool pool = pools.create(2);
        CountDownLatch computing = new CountDownLatch(1);
        Future<?> endless = pool.submit(() -> {
            computing.countDown();
            while (!Thread.currentThread().isInterrupted()) {
                Thread.onSpinWait();
            }
        });
        Waits.await(computing);
        assertChildRunsElsewhere(pool, Call.GET);
        endless.cancel(true);
    }

    private static void assertChildRunsElsewhere(RingPool pool, Call call) throws Exception {
        inside(pool, () -> assertThat(call.call(pool, Thread::currentThread)).isNotSameAs(Thread.currentThread()));
    }

    @Test
    void anAwaitedChildRunsWhenNoSpareCanBeHad() throws Exception {
        each(pools, Call.UNTIMED, new Boolean[] {false, true}, (call, factoryRefuses) -> {
            AtomicInteger made = new AtomicInteger();
            RingPool pool = pools.build(RingPool.builder()
                    .workers(2)
                    .maxSpares(factoryRefuses ? 256 : 0)
                    .threadFactory(body -> made.incrementAndGet() > 2
                            ? null
                            : pools.threadFactory().newThread(body)));
            pools.hold(pool, 1);
            assertThat(resultOf(pool.submit(() -> call.call(pool, () -> "ran"))))
                    .isEqualTo("ran");
        });
    }

    @Test
    void eachRescueIsCountedEverywhereAndTheFirstIsLogged() throws Exception {
        RingPool pool =
                pools.build(RingPool.builder().name("rescued").workers(2).jmx(true));
        MeterRegistry registry = new SimpleMeterRegistry();
        new RingPoolMetrics(pool).bindTo(registry);
        RingPoolMXBean bean = JMX.newMXBeanProxy(
                ManagementFactory.getPlatformMBeanServer(),
                new ObjectName("dev.ringpool:type=RingPool,name=rescued"),
                RingPoolMXBean.class);
        pools.hold(pool, 1);
        assertThat(pool.stats().rescues()).isZero();
        assertThat(warnings.of(pool)).isEmpty();

        assertChildRunsElsewhere(pool, Call.GET);
        Waits.until("the first rescue is counted", () -> pool.stats().rescues() == 1);
        Waits.until("the spare has stepped back", () -> pool.stats().threads() == 2);
        assertChildRunsElsewhere(pool, Call.GET);
        Waits.until("the second rescue is counted", () -> pool.stats().rescues() == 2);

        assertThat(bean.getRescues()).isEqualTo(2);
        assertThat(registry.get("executor.rescues").functionCounter().count()).isEqualTo(2);
        Waits.until("a warning is logged", () -> !warnings.of(pool).isEmpty());
        assertThat(warnings.of(pool)).singleElement().asString().contains("strictOrder");
    }

    @Test
    void aRescueDoesNotWaitForALoggerThatTheWaiterHoldsUp() throws Exception {
        RingPool pool = pools.create(2);
        pools.hold(pool, 1);
        inside(pool, () -> {
            // An appender's monitor is held for each message.
            synchronized (warnings) {
                pool.submit(() -> "ran").get();
            }
        });
        Waits.until("a warning is logged", () -> !warnings.of(pool).isEmpty());
    }

    @Test
    void aChainOfWaitsBehindASlowTaskDoesNotUseUpTheSpares() throws Exception {
        RingPool pool = pools.create(2);
        inside(pool, () -> {
            Future<?> step = pool.submit(Cases.unchecked(() -> Thread.sleep(600)));
            for (int i = 0; i < 300; i++) {
                Future<?> before = step;
                step = pool.submit(() -> before.get());
            }
            step.get();
        });
        assertThat(pool.stats().peakThreads()).isLessThan(10);
    }

    @Test
    void aSpareThatStandsInForABlockingCallIsNoRescue() throws Exception {
        RingPool pool = History.AFTER_TINY_TASKS.applyTo(pools.create(1));
        Gate call = pools.gate();
        pool.submit(() -> pool.blocking(Executors.callable(call)));
        call.awaitArrivals(1);
        assertThat(resultOf(pool.submit(() -> "on a spare"))).isEqualTo("on a spare");
        assertThat(pool.stats().rescues()).isZero();
        assertThat(warnings.of(pool)).isEmpty();
    }
}
