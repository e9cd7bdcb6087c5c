package dev.ringpool.bench.report;

import dev.ringpool.bench.results.Results;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results as Markdown tables, to be pasted into a page. */
public final class MarkdownReport {
    private static final Pattern MARKUP = Pattern.compile("[\\\\`*_\\[\\]<>|&~#$]");

    private MarkdownReport() {}

    /** The whole text. */
    public static String render(Results results) {
        StringBuilder page = new StringBuilder();
        Tables.facts(results)
                .forEach((name, value) -> page.append("- ")
                        .append(name)
                        .append(": ")
                        .append(escape(value))
                        .append('\n'));
        page.append('\n').append(Tables.legend(results)).append('\n');
        if (!results.complete()) {
            page.append('\n').append(Tables.STOPPED_EARLY).append('\n');
        }
        Summaries.of(results).forEach(summary -> append(page, summary));
        results.rankings().forEach(ranking -> append(page, Tables.ranked(ranking)));
        return page.toString();
    }

    private static void append(StringBuilder page, Table table) {

        page.append("\n### ").append(escape(table.title())).append("\n\n");
        page.append(line(table.columns().stream().map(column -> escape(column.heading()))));
        page.append(line(table.columns().stream().map(column -> column.numeric() ? "--:" : "---")));
        table.lines().forEach(cells -> page.append(line(cells.stream().map(MarkdownReport::escape))));
    }

    private static String line(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    private static String escape(String text) {
        return MARKUP.matcher(Text.oneLine(text)).replaceAll("\\\\$0");
    }
}
