package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.util.List;

/** One of our own rows, in a case where a peer finished. */
record Headline(Ranking ranking, Row row) {
    static List<Headline> of(Results results) {
        return results.rankings().stream()
                .filter(Ranking::hasPeer)
                .flatMap(ranking -> ranking.rows().stream()
                        .filter(row -> row.role() == Role.OURS)
                        .map(row -> new Headline(ranking, row)))
                .toList();
    }
}
