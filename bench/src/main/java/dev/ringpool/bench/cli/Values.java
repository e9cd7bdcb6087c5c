package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.report.Text;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the numbers and times in flags, and refuses a bad one with its flag and its range. */
final class Values {
    private static final Pattern TIME = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ns|us|µs|ms|s|m|min)");
    private static final Map<String, Long> NANOS = Map.of(
            "ns",
            1L,
            "us",
            1_000L,
            "µs",
            1_000L,
            "ms",
            1_000_000L,
            "s",
            1_000_000_000L,
            "m",
            60_000_000_000L,
            "min",
            60_000_000_000L);

    private Values() {}

    static long whole(String flag, String text, long least, long most) {
        String digits = text.strip().replace("_", "");
        if (digits.matches("\\d{1,18}")) {
            long value = Long.parseLong(digits);
            if (value >= least && value <= most) {
                return value;
            }
        }
        throw new BadInputException(
                flag + " is \"" + text + "\", but must be a whole number from " + least + " to " + most + ".");
    }

    static List<Long> wholes(String flag, List<String> texts, long least, long most) {
        return texts.stream().map(text -> whole(flag, text, least, most)).toList();
    }

    static Duration time(String flag, String text, Duration least, Duration most) {
        Matcher parts = TIME.matcher(text.strip().equals("0") ? "0s" : text.strip());
        if (parts.matches()) {
            double nanos = Double.parseDouble(parts.group(1)) * Objects.requireNonNull(NANOS.get(parts.group(2)));
            Duration value = Duration.ofNanos(Math.round(nanos));
            if (value.compareTo(least) >= 0 && value.compareTo(most) <= 0) {
                return value;
            }
        }
        throw new BadInputException(
                flag + " is \"" + text + "\", but must be a time from " + Text.time((double) least.toNanos()) + " to "
                        + most.toSeconds() + " s, with a unit: ns, us, ms, s or m.");
    }
}
