package dev.ringpool.executor.monitoring;

import java.lang.management.ManagementFactory;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.StandardMBean;

/** One bean's entry in the platform MBean server. Load this class only where {@code java.management} is present. */
public final class JmxRegistration extends StandardMBean {
    private final ObjectName name;

    /** Written by whoever unregisters the bean. From then on the name may be another pool's. */
    private volatile boolean gone;

    private <T> JmxRegistration(ObjectName name, T bean, Class<T> type) {
        super(bean, type, true);
        this.name = name;
    }

    /** Registers the bean under the pool's name, with the lowest instance number that is free if the name is taken. */
    public static <T> JmxRegistration of(String poolName, T bean, Class<T> type) {
        String base = "dev.ringpool:type=RingPool,name=" + quoteIfNeeded(poolName);
        for (int instance = 1; ; instance++) {
            try {
                ObjectName name = new ObjectName(instance == 1 ? base : base + ",instance=" + instance);
                JmxRegistration entry = new JmxRegistration(name, bean, type);
                ManagementFactory.getPlatformMBeanServer().registerMBean(entry, name);
                return entry;
            } catch (InstanceAlreadyExistsException taken) {
                // The server is the judge, since the other pool may come from another copy of this library.
            } catch (JMException e) {
                throw new IllegalStateException("The MBean server refused " + base + ".", e);
            }
        }
    }

    private static String quoteIfNeeded(String value) {
        return value.matches("[\\w.-]+") ? value : ObjectName.quote(value);
    }

    @Override
    public void postDeregister() {
        gone = true;
        super.postDeregister();
    }

    public void remove() {
        try {
            if (!gone) {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
            }
        } catch (InstanceNotFoundException justGone) {
            // Someone else has removed it this moment.
        } catch (JMException e) {
            throw new IllegalStateException("The MBean server did not let go of " + name + ".", e);
        }
    }
}
