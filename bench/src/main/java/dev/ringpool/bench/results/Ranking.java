package dev.ringpool.bench.results;

import dev.ringpool.bench.api.Role;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The rows of one case, best first and marked rows last.
 *
 * @param rows the rows; never empty
 * @param baseline the best stock peer, or the first row when no peer finished
 */
public record Ranking(List<Row> rows, Row baseline) {
    /** Ranks rows that belong to one case. */
    public static Ranking of(List<Row> unranked) {
        List<Row> rows = unranked.stream()
                .sorted(Comparator.comparing((Row row) -> !row.finished())
                        .thenComparingDouble(row -> row.benchmark().higherIsBetter() ? -row.score() : row.score()))
                .toList();
        return new Ranking(
                rows,
                rows.stream()
                        .filter(row -> row.finished() && row.role() == Role.PEER)
                        .findFirst()
                        .orElse(rows.get(0)));
    }

    /** The case that the rows belong to. */
    public Case benchmark() {
        return baseline.benchmark();
    }

    /** Whether the baseline is a peer, and not merely the best row. */
    public boolean hasPeer() {
        return baseline.finished() && baseline.role() == Role.PEER;
    }

    /** The best row of the role that finished. */
    public Optional<Row> best(Role role) {
        return rows.stream().filter(row -> row.finished() && row.role() == role).findFirst();
    }

    /** The peers that rank below the given number of other peers. */
    public List<String> peersBelow(int places) {
        return rows.stream()
                .filter(row -> row.role() == Role.PEER)
                .skip(places)
                .map(Row::contender)
                .toList();
    }

    /** The row's ratio to the baseline. */
    public Optional<Ratio> ratio(Row row) {
        return Ratio.of(row, baseline).map(ratio -> row.equals(baseline) ? new Ratio(1, 0, Verdict.TIE) : ratio);
    }

    /** How the row stands, in a word or two. */
    public String verdict(Row row) {
        if (!row.finished()) {
            return row.status().name();
        }
        if (row.equals(baseline)) {
            return hasPeer() ? "best peer" : "best";
        }
        return ratio(row).map(ratio -> ratio.verdict().word()).orElse("");
    }
}
