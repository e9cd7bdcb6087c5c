package dev.ringpool.bench.results;

import java.util.Map;

/** Names that an earlier release used. They still work in flags, and their saved rows still match in a comparison. */
public final class FormerNames {
    private static final Map<String, String> RENAMED = Map.of("design-lingering", "design-batch-delay");

    private FormerNames() {}

    /** Today's name for the given one, which is usually the same. */
    public static String current(String name) {
        return RENAMED.getOrDefault(name, name);
    }
}
