package dev.ringpool.executor.monitoring;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Prometheus registry of whichever Micrometer is on the class path. Version 1.13 moved it to another package. */
final class Prometheus {
    private Prometheus() {}

    static MeterRegistry newRegistry() {
        boolean moved = Prometheus.class.getResource("/io/micrometer/prometheusmetrics/PrometheusConfig.class") != null;
        String prefix = moved ? "io.micrometer.prometheusmetrics." : "io.micrometer.prometheus.";
        try {
            Class<?> config = Class.forName(prefix + "PrometheusConfig");
            return Class.forName(prefix + "PrometheusMeterRegistry")
                    .asSubclass(MeterRegistry.class)
                    .getConstructor(config)
                    .newInstance(config.getField("DEFAULT").get(null));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No Prometheus registry was found.", e);
        }
    }

    /** Returns the samples of a scrape, by name and labels. */
    static Map<String, Double> scrape(MeterRegistry registry) {
        return lines(registry)
                .filter(line -> !line.startsWith("#"))
                // The older client ends each list of labels with a comma.
                .map(line -> line.replace(",} ", "} "))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
    }

    static List<String> types(MeterRegistry registry) {
        return lines(registry).filter(line -> line.startsWith("# TYPE")).toList();
    }

    private static Stream<String> lines(MeterRegistry registry) {
        try {
            return ((String) registry.getClass().getMethod("scrape").invoke(registry)).lines();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The scrape failed.", e);
        }
    }
}
