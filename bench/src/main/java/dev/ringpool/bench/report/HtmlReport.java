package dev.ringpool.bench.report;

import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;

/** Results as one page that needs no script, no network and no other file. */
public final class HtmlReport {
    /** The policy forbids scripts and fetches, as a second guard behind the escaping of users' names. */
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>RingPool benchmark report</title>
            <style>
            """;

    private final Markup navigation = new Markup();
    private final Markup content = new Markup();

    private HtmlReport() {}

    /** The whole page. */
    public static String render(Results results) {
        HtmlReport report = new HtmlReport();
        report.addSummary(results);
        report.addLineCharts("latency", "Latency percentiles", Charts.percentiles(results));
        report.addLineCharts("sweeps", "Sweeps", Charts.sweeps(results));
        report.addCases(results);

        Markup body = new Markup()
                .open("body")
                .open("header")
                .element("h1", "RingPool benchmark report")
                .open("dl");
        Tables.facts(results).forEach((name, value) -> body.element("dt", name).element("dd", value));
        body.close().element("p", Tables.legend(results), "class", "note");
        if (!results.complete()) {
            body.element("p", Tables.STOPPED_EARLY, "class", "warning");
        }
        long marked = results.rows().stream().filter(row -> !row.finished()).count();
        if (marked > 0) {
            body.element(
                    "p",
                    marked + " of " + results.rows().size() + " rows failed or hung. They are marked in the tables.",
                    "class",
                    "warning");
        }
        body.open("nav")
                .add(report.navigation)
                .close()
                .close()
                .open("main")
                .add(report.content)
                .close()
                .close();
        return HEAD + styleSheet() + "</style>\n</head>\n" + body + "</html>\n";
    }

    private void beginSection(String id, String heading) {
        navigation.element("a", heading, "href", "#" + id);
        content.open("section", "id", id).element("h2", heading);
    }

    private void addSummary(Results results) {
        List<Table> summaries = Summaries.of(results);
        if (!summaries.isEmpty()) {
            beginSection("summary", "Against the best peer");
            content.open("div", "class", "card").add(Charts.headlineChart(results));
            for (Table summary : summaries) {
                content.element("h3", summary.title());
                addTable(summary, line -> "plain");
            }
            content.close().close();
        }
    }

    private void addLineCharts(String id, String heading, List<Markup> charts) {
        if (!charts.isEmpty()) {
            beginSection(id, heading);
            content.element("p", "The vertical scale is logarithmic. Point at a dot for its value.", "class", "note")
                    .open("div", "class", "card charts wide");
            charts.forEach(content::add);
            content.close().close();
        }
    }

    private void addCases(Results results) {
        beginSection("cases", "Every case");
        content.element(
                "p",
                "Blue is RingPool, grey is a peer, and sand is shown for reference only. A thin line spans the error.",
                "class",
                "note");
        for (Ranking ranking : results.rankings()) {
            Table table = Tables.ranked(ranking);
            content.open("article", "class", "card")
                    .element("h3", table.title())
                    .open("div", "class", "charts");
            Charts.ofCase(ranking).forEach(content::add);
            content.close();
            addTable(table, line -> styleOf(ranking.rows().get(line)));
            content.close();
        }
        content.close();
    }

    private static String styleOf(Row row) {
        return row.finished() ? row.role().name().toLowerCase(Locale.ROOT) : "marked";
    }

    private void addTable(Table table, IntFunction<String> styleOfLine) {
        content.open("div", "class", "scroll").open("table").open("thead").open("tr");
        table.columns()
                .forEach(column -> content.element("th", column.heading(), "scope", "col", "class", styleOf(column)));
        content.close().close().open("tbody");
        for (int line = 0; line < table.lines().size(); line++) {
            content.open("tr", "class", styleOfLine.apply(line));
            for (int column = 0; column < table.columns().size(); column++) {
                content.element(
                        "td",
                        table.lines().get(line).get(column),
                        "class",
                        styleOf(table.columns().get(column)));
            }
            content.close();
        }
        content.close().close().close();
    }

    private static String styleOf(Table.Column column) {
        return column.numeric() ? "number" : "words";
    }

    private static String styleSheet() {
        try (InputStream css =
                Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"), "report.css")) {
            return new String(css.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
