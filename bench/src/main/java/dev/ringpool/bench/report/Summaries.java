package dev.ringpool.bench.report;

import dev.ringpool.bench.pools.PeerPools;
import dev.ringpool.bench.report.Table.Column;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.workloads.libraries.LibraryWorkloads;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The tables that sum a run up, with one line for each case. */
public final class Summaries {
    private Summaries() {}

    /** The libraries, the other cases against stock peers, and all against tuned peers. No table is empty. */
    public static List<Table> of(Results results) {
        Map<Map<String, Long>, List<Headline>> libraries = new LinkedHashMap<>();
        List<Headline> stock = new ArrayList<>();
        List<Headline> tuned = new ArrayList<>();
        for (Headline line : Headline.of(results)) {
            Case benchmark = line.row().benchmark();
            if (line.isAgainstTuned()) {
                tuned.add(line);
            } else if (LibraryWorkloads.includes(benchmark.workload())) {
                libraries
                        .computeIfAbsent(benchmark.settings(), absent -> new ArrayList<>())
                        .add(line);
            } else {
                stock.add(line);
            }
        }
        List<Table> tables = new ArrayList<>();
        libraries.forEach((settings, lines) -> tables.add(libraries(settings, lines)));
        tables.add(against("best peer", stock));
        tables.add(against("best tuned peer", tuned));
        tables.removeIf(table -> table.lines().isEmpty());
        return tables;
    }

    private static Table against(String peer, List<Headline> headlines) {
        List<List<String>> lines = headlines.stream()
                .map(line -> List.of(
                        Text.title(line.row().benchmark()),
                        line.row().contender(),
                        Tables.scoreWithError(line.row()),
                        line.peer().contender(),
                        Tables.scoreWithError(line.peer()),
                        Text.unit(line.row().benchmark()),
                        cell(line.ratio()),
                        line.verdict()))
                .toList();
        return new Table(
                "Against the " + peer,
                List.of(
                        Column.words("case"),
                        Column.words("ours"),
                        Column.numbers("score"),
                        Column.words(peer),
                        Column.numbers("score"),
                        Column.words("unit"),
                        Column.numbers("ratio"),
                        Column.words("result")),
                lines);
    }

    private static Table libraries(Map<String, Long> settings, List<Headline> headlines) {
        List<List<String>> lines = new ArrayList<>();
        for (Headline line : headlines) {
            lines.add(List.of(
                    line.row().benchmark().workload(),
                    Tables.scoreWithError(line.row()),
                    Text.unit(line.row().benchmark()),
                    cell(toFixedPool(line)),
                    toFixedPool(line).map(ratio -> ratio.verdict().word()).orElse(""),
                    line.peer().contender(),
                    cell(line.ratio()),
                    line.verdict()));
        }
        if (headlines.size() > 1) {
            lines.add(List.of(
                    "geometric mean",
                    "",
                    "",
                    geometricMean(headlines, Summaries::toFixedPool),
                    "",
                    "",
                    geometricMean(headlines, Headline::ratio),
                    ""));
        }
        return new Table(
                Text.title("Real libraries", settings),
                List.of(
                        Column.words("workload"),
                        Column.numbers("RingPool"),
                        Column.words("unit"),
                        Column.numbers("to fixed pool"),
                        Column.words("result"),
                        Column.words("best peer"),
                        Column.numbers("to best peer"),
                        Column.words("result")),
                lines);
    }

    private static Optional<Ratio> toFixedPool(Headline line) {
        return line.ranking().rows().stream()
                .filter(row -> row.contender().equals(PeerPools.FIXED_THREAD_POOL))
                .findFirst()
                .flatMap(fixed -> Ratio.of(line.row(), fixed));
    }

    /** Nothing if a line has no ratio, since a mean of the others could hide a failure. */
    private static String geometricMean(List<Headline> lines, Function<Headline, Optional<Ratio>> ratio) {
        List<Ratio> ratios = lines.stream().map(ratio).flatMap(Optional::stream).toList();
        if (ratios.size() < lines.size()) {
            return "";
        }
        double logs =
                ratios.stream().mapToDouble(each -> Math.log(each.value())).sum();
        return Text.times(Math.exp(logs / ratios.size()));
    }

    private static String cell(Optional<Ratio> ratio) {
        return ratio.map(Text::ratioWithError).orElse("");
    }
}
