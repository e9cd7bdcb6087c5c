package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One of our own rows, beside the best stock peer or the best tuned one that finished its case. */
record Headline(Ranking ranking, Row row, Row peer) {
    static List<Headline> of(Results results) {
        List<Headline> lines = new ArrayList<>();
        for (Ranking ranking : results.rankings()) {
            for (Row row : ranking.rows()) {
                if (row.role() == Role.OURS) {
                    ranking.best(Role.PEER).ifPresent(peer -> lines.add(new Headline(ranking, row, peer)));
                    ranking.best(Role.TUNED).ifPresent(peer -> lines.add(new Headline(ranking, row, peer)));
                }
            }
        }
        return lines;
    }

    boolean isAgainstTuned() {
        return peer.role() == Role.TUNED;
    }

    Optional<Ratio> ratio() {
        return Ratio.of(row, peer);
    }

    String verdict() {
        return row.finished()
                ? ratio().map(ratio -> ratio.verdict().word()).orElse("")
                : row.status().name();
    }
}
