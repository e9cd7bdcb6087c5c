package dev.ringpool.bench.suites;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests valid names for one that is unknown. */
public final class Spelling {
    private static final int SUGGESTIONS = 3;

    private Spelling() {}

    /** The valid names most like the given one, nearest first. One that contains it counts as a slip of one letter. */
    public static String nearest(String name, Collection<String> valid) {
        String typed = name.toLowerCase(Locale.ROOT);
        Comparator<String> byDistance = Comparator.comparingInt(candidate -> {
            String lower = candidate.toLowerCase(Locale.ROOT);
            int edits = LevenshteinDistance.getDefaultInstance().apply(typed, lower);
            return lower.contains(typed) ? Math.min(1, edits) : edits;
        });
        return valid.stream().sorted(byDistance).limit(SUGGESTIONS).collect(Collectors.joining(", "));
    }
}
