package dev.ringpool.bench.results;

import static dev.ringpool.bench.support.Samples.THROUGHPUT;
import static dev.ringpool.bench.support.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.pools.RingPools;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankingTest {
    @Test
    void ratiosAreToTheBestPeerEvenWhenAReferenceIsFaster() {
        Row ours = row(THROUGHPUT, "ours", Role.OURS, 300, 9);
        Ranking ranking = Ranking.of(List.of(
                row(THROUGHPUT, "slow", Role.PEER, 50, 1),
                ours,
                row(THROUGHPUT, "fast", Role.PEER, 100, 4),
                row(THROUGHPUT, "bare", Role.REFERENCE, 900, 1)));

        assertThat(ranking.rows()).extracting(Row::contender).containsExactly("bare", "ours", "fast", "slow");
        assertThat(ranking.peersBelow(1)).containsExactly("slow");
        Ratio ratio = ranking.ratio(ours).orElseThrow();
        assertThat(ratio.value()).isEqualTo(3);
        assertThat(ratio.error()).as("3% and 4% make 5%").isCloseTo(0.15, within(1e-9));
    }

    @Test
    void whereLowerIsBetterTheLowestLeadsAndAFailedRowDoesNot() {
        Case latency = new Case("pools", "latency", Map.of(), "ns at p99", false);
        Row ours = row(latency, "ours", Role.OURS, 10, 0);
        Row failed = new Row(latency, "failed", Role.PEER, Status.FAILED, "why", 0, 0, List.of(), Map.of());
        Ranking ranking = Ranking.of(List.of(failed, row(latency, "peer", Role.PEER, 40, 0), ours));

        assertThat(ranking.rows()).extracting(Row::contender).containsExactly("ours", "peer", "failed");
        assertThat(ranking.ratio(ours).orElseThrow().value()).isEqualTo(4);
        assertThat(ranking.ratio(failed)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"121, ahead", "120, tie", "80, tie", "79, behind"})
    void aDifferenceInsideTheErrorIsATie(double score, String verdict) {
        Row ours = row(THROUGHPUT, "ours", Role.OURS, score, 10);

        assertThat(Ranking.of(List.of(ours, row(THROUGHPUT, "peer", Role.PEER, 100, 10)))
                        .verdict(ours))
                .isEqualTo(verdict);
    }

    @Test
    void theErrorIsStudentsIntervalAtThreeNines() {
        Row row = Row.measured(
                THROUGHPUT,
                RingPools.ours().get(0),
                Metric.THROUGHPUT,
                Map.of(Figures.THROUGHPUT, List.of(9.0, 10.0, 11.0)));

        assertThat(row.score()).isEqualTo(10);
        assertThat(row.error()).isCloseTo(31.599 / Math.sqrt(3), within(0.01));
    }

    @Test
    void aWorkloadThatOmitsItsScoreFailsItsRow() {
        Row row = Row.measured(THROUGHPUT, RingPools.ours().get(0), Metric.P99_LATENCY, Map.of());

        assertThat(row.status()).isEqualTo(Status.FAILED);
    }
}
