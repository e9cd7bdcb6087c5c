package dev.ringpool.executor.monitoring;

import java.lang.management.ManagementFactory;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;

/** One bean's entry in the platform MBean server. Load this class only where {@code java.management} is present. */
public final class JmxRegistration {
    private final ObjectName name;

    private JmxRegistration(ObjectName name) {
        this.name = name;
    }

    /** Registers the bean under the pool's name, with the lowest instance number that is free if the name is taken. */
    public static JmxRegistration of(String poolName, Object bean) {
        String base = "dev.ringpool:type=RingPool,name=" + quoteIfNeeded(poolName);
        for (int instance = 1; ; instance++) {
            try {
                ObjectName name = new ObjectName(instance == 1 ? base : base + ",instance=" + instance);
                ManagementFactory.getPlatformMBeanServer().registerMBean(bean, name);
                return new JmxRegistration(name);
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

    public void remove() {
        try {
            ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
        } catch (InstanceNotFoundException gone) {
            // Someone else has removed it.
        } catch (JMException e) {
            throw new IllegalStateException("The MBean server did not let go of " + name + ".", e);
        }
    }
}
