package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolMXBean;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JmxTest {
    private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();

    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private static Set<ObjectName> beans() throws JMException {
        return SERVER.queryNames(new ObjectName("dev.ringpool:*"), null);
    }

    private static ObjectName named(String rest) throws JMException {
        return new ObjectName("dev.ringpool:type=RingPool,name=" + rest);
    }

    @Test
    void thereIsNoBeanByDefault() throws Exception {
        pools.create(1);
        assertThat(beans()).isEmpty();
    }

    @Test
    void theBeanShowsTheStatsAndCanChangeNothing() throws Exception {
        RingPool pool = pools.build(
                RingPool.builder().name("render").workers(3).queueCapacity(20).jmx(true));
        pools.hold(pool, 3);
        pool.executeAll(Collections.nCopies(4, (Runnable) () -> {}));
        assertThatThrownBy(() -> pool.executeAll(Collections.nCopies(30, (Runnable) () -> {})))
                .isInstanceOf(RejectedExecutionException.class);

        RingPoolStats stats = pool.stats();
        for (MBeanAttributeInfo attribute : SERVER.getMBeanInfo(named("render")).getAttributes()) {
            String name = attribute.getName();
            Object expected = name.endsWith("Nanos")
                    ? -1
                    : RingPoolStats.class
                            .getMethod(Character.toLowerCase(name.charAt(0)) + name.substring(1))
                            .invoke(stats);
            assertThat(SERVER.getAttribute(named("render"), name)).as(name).hasToString(expected.toString());
            assertThat(attribute.isWritable()).as(name).isFalse();
        }
        assertThat(SERVER.getMBeanInfo(named("render")).getOperations()).isEmpty();
        assertThat(SERVER.getAttribute(named("render"), "Queued")).isEqualTo(4L);
    }

    @Test
    void aProxyReadsTheTimes() throws Exception {
        RingPool pool = pools.build(RingPool.builder().name("render").jmx(true).recordTimes(true));
        pool.invokeAll(List.of(() -> 1, () -> 2));
        RingPoolMXBean bean = JMX.newMXBeanProxy(SERVER, named("render"), RingPoolMXBean.class);

        RingPoolStats.Times waits = pool.stats().queueWait().orElseThrow();
        RingPoolStats.Times runs = pool.stats().runTime().orElseThrow();
        assertThat(bean.getMeanQueueWaitNanos()).isEqualTo(waits.mean().toNanos());
        assertThat(bean.getMaxQueueWaitNanos()).isEqualTo(waits.max().toNanos());
        assertThat(bean.getMeanRunTimeNanos()).isEqualTo(runs.mean().toNanos());
        assertThat(bean.getMaxRunTimeNanos()).isEqualTo(runs.max().toNanos());
    }

    @Test
    void theBeanStaysUntilTerminationEvenIfTheTerminationHookThrows() throws Exception {
        RingPool pool = pools.build(RingPool.builder().name("render").jmx(true).onTermination(() -> {
            throw new IllegalStateException("on purpose");
        }));
        Gate gate = pools.hold(pool, 1);
        pool.shutdown();
        assertThat(SERVER.getAttribute(named("render"), "State")).isEqualTo("SHUTTING_DOWN");
        gate.open();
        Waits.drain(pool);
        assertThat(beans()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,type=Other", "a:b", "*", "wh?t", "\"quoted\"", "back\\slash", "two\nlines\n", "größe 1"})
    void anyNameStaysOneValue(String name) throws Exception {
        pools.build(RingPool.builder().name(name).jmx(true));
        assertThat(beans()).containsExactly(named(ObjectName.quote(name)));
        assertThat(SERVER.getAttribute(named(ObjectName.quote(name)), "Name")).isEqualTo(name);
    }

    @Test
    void poolsOfOneNameEachHaveTheirOwnBean() throws Exception {
        RingPoolBuilder twins = RingPool.builder().name("twin").jmx(true);
        RingPool first = pools.build(twins.workers(1));
        pools.build(twins.workers(2));
        assertThat(SERVER.getAttribute(named("twin"), "Workers")).isEqualTo(1);
        assertThat(SERVER.getAttribute(named("twin,instance=2"), "Workers")).isEqualTo(2);

        first.close();
        assertThat(beans()).containsExactly(named("twin,instance=2"));
        pools.build(twins.workers(3));
        first.close();
        assertThat(SERVER.getAttribute(named("twin"), "Workers")).isEqualTo(3);
    }

    @Test
    void aPoolWhoseBeanWasRemovedEndsQuietlyAndLeavesItsSuccessorsBeanAlone() throws Exception {
        RingPoolBuilder twins = RingPool.builder().name("twin").jmx(true);
        RingPool first = pools.build(twins.workers(1));
        SERVER.unregisterMBean(named("twin"));
        pools.build(twins.workers(2));
        first.close();
        assertThat(SERVER.getAttribute(named("twin"), "Workers")).isEqualTo(2);
        assertThat(warnings.of(first)).isEmpty();
    }
}
