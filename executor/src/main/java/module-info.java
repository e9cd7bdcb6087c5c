/** A work-stealing executor that replaces a fixed thread pool. Start at {@link dev.ringpool.executor.RingPool}. */
module dev.ringpool.executor {
    requires transitive dev.ringpool.queues;
    requires org.slf4j;
    requires static java.management;
    requires static jdk.jfr;
    requires static micrometer.core;
    requires static org.jspecify;
    requires static spring.beans;
    requires static spring.context;
    requires static spring.core;

    exports dev.ringpool.executor;
}
