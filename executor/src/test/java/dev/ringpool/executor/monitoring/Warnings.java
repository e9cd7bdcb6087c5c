package dev.ringpool.executor.monitoring;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Collects the warnings that pools log during a test. */
public final class Warnings extends AppenderBase<ILoggingEvent> implements BeforeEachCallback, AfterEachCallback {
    private final Logger logger = (Logger) LoggerFactory.getLogger(RingPool.class);
    private final Queue<ILoggingEvent> events = new ConcurrentLinkedQueue<>();

    /** Returns each warning that names the pool, followed by its exception's message if it has one. */
    public List<String> of(RingPool pool) {
        return events.stream()
                .filter(event -> event.getLevel().equals(Level.WARN))
                .map(event -> event.getFormattedMessage()
                        + (event.getThrowableProxy() == null
                                ? ""
                                : " " + event.getThrowableProxy().getMessage()))
                .filter(text -> text.contains("\"" + pool.name() + "\""))
                .toList();
    }

    @Override
    protected void append(ILoggingEvent event) {
        events.add(event);
    }

    @Override
    public void beforeEach(ExtensionContext unused) {
        start();
        logger.addAppender(this);
    }

    @Override
    public void afterEach(ExtensionContext unused) {
        logger.detachAppender(this);
    }
}
