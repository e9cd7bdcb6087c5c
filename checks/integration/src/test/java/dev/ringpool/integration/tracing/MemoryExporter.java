package dev.ringpool.integration.tracing;

import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizer;
import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizerProvider;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * An extension of the OpenTelemetry agent that keeps each span's name and parent in memory. It lives in the agent's
 * class loader, so the program finds the queue among the system properties.
 */
public final class MemoryExporter implements AutoConfigurationCustomizerProvider, SpanExporter {
    static final String PROPERTY = "exported.spans";

    private final Queue<String[]> spans = new ConcurrentLinkedQueue<>();

    @Override
    public void customize(AutoConfigurationCustomizer agent) {
        System.getProperties().put(PROPERTY, spans);
        agent.addTracerProviderCustomizer(
                (tracing, config) -> tracing.addSpanProcessor(SimpleSpanProcessor.create(this)));
    }

    @Override
    public CompletableResultCode export(Collection<SpanData> batch) {
        batch.forEach(span -> spans.add(new String[] {span.getName(), span.getParentSpanId()}));
        return CompletableResultCode.ofSuccess();
    }

    @Override
    public CompletableResultCode flush() {
        return CompletableResultCode.ofSuccess();
    }

    @Override
    public CompletableResultCode shutdown() {
        return CompletableResultCode.ofSuccess();
    }
}
