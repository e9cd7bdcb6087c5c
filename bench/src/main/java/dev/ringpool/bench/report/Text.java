package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Row;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Numbers and labels as people read them, the same in every locale and every report. */
public final class Text {
    private static final MathContext THREE_DIGITS = new MathContext(3);
    private static final List<String> COUNT_PREFIXES = List.of("", " k", " M", " G");
    private static final List<String> TIME_UNITS = List.of(" ns", " us", " ms", " s");
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\uFFFE\\uFFFF]+");

    private Text() {}

    /** A count such as {@code 12.3 M}. */
    public static String count(double value) {
        return scaled(value, COUNT_PREFIXES);
    }

    /** A time such as {@code 4.5 us}. */
    public static String time(double nanos) {
        return scaled(nanos, TIME_UNITS);
    }

    /** The text with line breaks and terminal control codes replaced by spaces. */
    public static String oneLine(String text) {
        return CONTROLS.matcher(text).replaceAll(" ");
    }

    /** A case's workload and settings, such as {@code flood1, 2 workers}. */
    public static String title(Case benchmark) {
        return title(benchmark.workload(), benchmark.settings());
    }

    static String title(String name, Map<String, Long> settings) {
        StringBuilder title = new StringBuilder(name);
        Map<String, Long> rest = new TreeMap<>(settings);
        if (rest.containsKey(Knob.PRODUCERS.key()) && rest.containsKey(Knob.CONSUMERS.key())) {
            title.append(' ')
                    .append(rest.remove(Knob.PRODUCERS.key()))
                    .append('p')
                    .append(rest.remove(Knob.CONSUMERS.key()))
                    .append('c');
        }
        rest.forEach((key, value) -> title.append(", ").append(setting(key, value)));
        return title.toString();
    }

    static String setting(String key, long value) {
        if (key.equals(Knob.TASK_NANOS.key())) {
            return "tasks of " + time((double) value);
        }
        if (key.equals(Knob.AFTER_OTHERS.key())) {
            return value == 0 ? "alone in its JVM" : "after " + time(value * 1e6) + " of others";
        }
        if (key.endsWith("ers")) {
            return value + " " + (value == 1 ? key.substring(0, key.length() - 1) : key);
        }
        return key + " " + value;
    }

    /** A score in its case's unit. */
    static String score(Case benchmark, double value) {
        return isTime(benchmark) ? time(value) : count(value);
    }

    /** What a case's scores mean. Times carry their own unit. */
    static String unit(Case benchmark) {
        String unit = isTime(benchmark) ? "time " + benchmark.unit().substring("ns ".length()) : benchmark.unit();
        return unit + (benchmark.higherIsBetter() ? "" : ", lower is better");
    }

    static String error(Row row) {
        return row.hasError() && row.score() > 0
                ? String.format(Locale.ROOT, "±%.0f%%", 100 * row.error() / row.score())
                : "";
    }

    static String ratio(Ratio ratio) {
        return times(ratio.value());
    }

    static String times(double ratio) {
        return ratioNumber(ratio) + "x";
    }

    static String ratioWithError(Ratio ratio) {
        return ratio(ratio) + (ratio.error() > 0 ? " ±" + ratioNumber(ratio.error()) : "");
    }

    static String bytes(double value) {
        return value < 1000 ? String.format(Locale.ROOT, "%.1f", value) : count(value);
    }

    static String percent(double fraction) {
        return Math.round(100 * fraction) + "%";
    }

    private static String ratioNumber(double value) {
        return String.format(Locale.ROOT, value >= 10 ? "%.1f" : value >= 0.01 ? "%.2f" : "%.4f", value);
    }

    private static boolean isTime(Case benchmark) {
        return benchmark.unit().startsWith("ns ");
    }

    private static String scaled(double value, List<String> units) {
        BigDecimal number = BigDecimal.valueOf(value).round(THREE_DIGITS);
        int unit = 0;
        while (number.doubleValue() >= 1000 && unit < units.size() - 1) {
            number = number.movePointLeft(3);
            unit++;
        }
        return number.stripTrailingZeros().toPlainString() + units.get(unit);
    }
}
