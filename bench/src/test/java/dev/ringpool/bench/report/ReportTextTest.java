package dev.ringpool.bench.report;

import static dev.ringpool.bench.support.Samples.THROUGHPUT;
import static dev.ringpool.bench.support.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.pools.RingPools;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.results.Status;
import dev.ringpool.bench.support.Samples;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** The reports that need no browser. */
class ReportTextTest {
    private static final String NAMES = "dev.ringpool.bench.support.Samples#HOSTILE_NAMES";

    private static final Results TWO_ROWS = Samples.of(List.of(
            row(THROUGHPUT, "peer", Role.PEER, 10e6, 0.4e6), row(THROUGHPUT, "ringpool", Role.OURS, 40e6, 1.2e6)));

    @Test
    void theTerminalTableIsRankedWithRatiosAndErrors() {
        assertThat(Tables.ranked(TWO_ROWS.rankings().get(0)).toText()).isEqualTo("""
                flood1, 2 workers (tasks/s)
                  #  contender  score  error  to best peer     p50  CPU each  bytes each  result
                  1  ringpool    40 M    ±3%   4.00x ±0.20  900 ns     20 ns        24.0  ahead
                  2  peer        10 M    ±4%         1.00x  900 ns     20 ns        24.0  best peer
                """);
    }

    @Test
    void aTunedPeerGetsARatioOfItsOwnInEveryReport() throws Exception {
        List<Row> rows = new ArrayList<>(TWO_ROWS.rows());
        rows.add(row(THROUGHPUT, "expert", Role.TUNED, 80e6, 0));
        Results results = Samples.of(rows);

        assertThat(MarkdownReport.render(results))
                .contains(
                        "| peer | 10 M ±4% | tasks/s | 4.00x ±0.20 | ahead |",
                        "| expert | 80 M ±0% | tasks/s | 0.50x ±0.02 | behind |");
        assertThat(HtmlReport.render(results)).contains("Against the best tuned peer");
        assertThat(Charts.headline(results)).contains("4.00x vs peer", "0.50x vs expert");
        assertThat(parseCsv(results).get(1).toMap())
                .containsEntry("ratio", "4")
                .containsEntry("tunedBaseline", "expert")
                .containsEntry("tunedRatio", "0.5")
                .containsEntry("tunedResult", "behind");
    }

    @Test
    void librariesAreSummedUpAgainstTheFixedPoolAndTheBestPeer() {
        List<Row> rows = new ArrayList<>(library("guava", 800, 100, 200));
        rows.addAll(library("rxjava", 200, 100, 800));

        assertThat(Summaries.of(Samples.of(rows)))
                .singleElement()
                .extracting(Table::toText)
                .isEqualTo("""
                Real libraries, 2 workers
                  workload        RingPool  unit     to fixed pool  result  best peer  to best peer  result
                  guava            800 ±0%  items/s          8.00x  ahead   jboss             4.00x  ahead
                  rxjava           200 ±0%  items/s          2.00x  ahead   jboss             0.25x  behind
                  geometric mean                             4.00x                            1.00x
                """);
    }

    @Test
    void aFailedLibraryLeavesNoMean() {
        List<Row> rows = new ArrayList<>(library("guava", 800, 100, 200));
        rows.set(0, Row.marked(rows.get(0).benchmark(), RingPools.ours().get(0), Status.HUNG, "why"));
        rows.addAll(library("rxjava", 200, 100, 800));

        assertThat(Summaries.of(Samples.of(rows)).get(0).toText())
                .contains("HUNG")
                .endsWith("geometric mean\n");
    }

    private static List<Row> library(String name, double ours, double fixed, double other) {
        Case benchmark = new Case("pools", name, Map.of("workers", 2L), "items/s", true);
        return List.of(
                row(benchmark, "ringpool", Role.OURS, ours, 0),
                row(benchmark, "tpe-linked", Role.PEER, fixed, 0),
                row(benchmark, "jboss", Role.PEER, other, 0));
    }

    @Test
    void aNameCannotSendCodesToTheTerminal() {
        String table = Tables.ranked(
                        Samples.namedThroughout("a\033[2J\r\nb").rankings().get(0))
                .toText();

        assertThat(table).doesNotContain("\033", "\r").hasLineCount(5);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "999.4, 999", "999.6, 1 k", "12345678, 12.3 M", "5e12, 5000 G"})
    void countsHaveThreeDigits(double value, String text) {
        assertThat(Text.count(value)).isEqualTo(text);
    }

    @Test
    void theCsvHoldsEachRowsFigures() throws IOException {
        assertThat(parseCsv(TWO_ROWS).get(0).toMap())
                .containsEntry("contender", "ringpool")
                .containsEntry("score", "40000000")
                .containsEntry("baseline", "peer")
                .containsEntry("ratio", "4")
                .containsEntry("ratioError", "0.2")
                .containsEntry("workers", "2")
                .containsEntry("bytesPerTask", "24");
    }

    @ParameterizedTest
    @FieldSource(NAMES)
    void namesStayTextInTheCsv(String name) throws IOException {
        String cell = "=+-@".indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
        List<CSVRecord> lines = parseCsv(Samples.namedThroughout(name));

        assertThat(lines).hasSize(6).allMatch(CSVRecord::isConsistent);
        assertThat(List.of("suite", "workload", "contender", "unit", "baseline"))
                .map(column -> lines.get(1).get(column))
                .containsOnly(cell);
        assertThat(lines.get(2).get("message")).isEqualTo(cell);
    }

    @ParameterizedTest
    @FieldSource(NAMES)
    void namesStayTextInTheChart(String name) throws Exception {
        Document chart = parseChart(Samples.namedThroughout(name));

        assertThat(tags(chart)).isEqualTo(tags(parseChart(Samples.namedThroughout("plain"))));
        assertThat(chart.getDocumentElement().getTextContent()).contains(name);
    }

    @Test
    void codesThatXmlForbidsDoNotBreakTheChart() throws Exception {
        Document chart = parseChart(Samples.namedThroughout("a\0\uFFFF\uD800b"));

        assertThat(chart.getDocumentElement().getTextContent()).contains("a b");
    }

    @ParameterizedTest
    @FieldSource(NAMES)
    void namesStayTextInMarkdown(String name) {
        String page = MarkdownReport.render(Samples.namedThroughout(name));
        String unescaped = page.replaceAll("\\\\.", "");
        String plain = MarkdownReport.render(Samples.namedThroughout("plain"));

        assertThat(page.replaceAll("\\\\(.)", "$1")).contains("| " + name + " |");
        assertThat(unescaped).doesNotContain("<", ">", "*", "[", "`", "&");
        assertThat(unescaped.replaceAll("[^|\n]", "")).isEqualTo(plain.replaceAll("[^|\n]", ""));
    }

    @Test
    void aChartWithNoPeerSaysSo() throws Exception {
        Results alone = Samples.of(List.of(row(THROUGHPUT, "ringpool", Role.OURS, 1, 0)));

        assertThat(parseChart(alone).getDocumentElement().getTextContent()).contains("No ratios");
    }

    @Test
    void scoresOfZeroLeaveNoBrokenNumbers() {
        Results zeros = Samples.of(
                List.of(row(THROUGHPUT, "ringpool", Role.OURS, 0, 0), row(THROUGHPUT, "peer", Role.PEER, 0, 0)));

        assertThat(everyReport(zeros)).doesNotContain("NaN", "Infinity");
    }

    @Test
    void reportsAreTheSameInEveryLocale() {
        String expected = everyReport(Samples.version1());
        Locale usual = Locale.getDefault();
        try {
            for (String tag : List.of("de-DE", "tr-TR", "ar-EG")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                assertThat(everyReport(Samples.version1())).as(tag).isEqualTo(expected);
            }
        } finally {
            Locale.setDefault(usual);
        }
    }

    private static String everyReport(Results results) {
        return HtmlReport.render(results)
                + CsvReport.render(results)
                + MarkdownReport.render(results)
                + Charts.headline(results);
    }

    private static List<CSVRecord> parseCsv(Results results) throws IOException {
        return CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(CsvReport.render(results)))
                .getRecords();
    }

    private static Document parseChart(Results results) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(Charts.headline(results))));
    }

    private static List<String> tags(Document document) {
        NodeList all = document.getElementsByTagName("*");
        return IntStream.range(0, all.getLength())
                .mapToObj(index -> all.item(index).getNodeName())
                .toList();
    }
}
