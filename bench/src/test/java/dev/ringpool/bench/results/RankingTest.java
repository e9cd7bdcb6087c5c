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
        Row failed = new Row(latency, "failed", Role.PEER, Status.FAILED, "why", 0, 0, List.of(), List.of(), Map.of());
        Ranking ranking = Ranking.of(List.of(failed, row(latency, "peer", Role.PEER, 40, 0), ours));

        assertThat(ranking.rows()).extracting(Row::contender).containsExactly("ours", "peer", "failed");
        assertThat(ranking.ratio(ours).orElseThrow().value()).isEqualTo(4);
        assertThat(ranking.ratio(failed)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "115, 10, ahead",
        "114, 10, inconclusive",
        "100, 10, inconclusive",
        "86, 10, inconclusive",
        "85, 10, behind",
        "102, 4, tie",
        "95, 4, inconclusive",
        "102, 1, ahead"
    })
    void aDifferenceInsideTheErrorIsATieOnlyIfTheErrorIsSmall(double score, double error, String verdict) {
        Row ours = row(THROUGHPUT, "ours", Role.OURS, score, error);

        assertThat(Ranking.of(List.of(ours, row(THROUGHPUT, "peer", Role.PEER, 100, error)))
                        .verdict(ours))
                .isEqualTo(verdict);
    }

    @Test
    void theErrorIsStudentsIntervalAcrossForksWhateverTheIterationsDid() {
        Row row = measured(List.of(List.of(9.0, 9.0, 9.0), List.of(1.0, 10.0, 19.0), List.of(11.0, 11.0, 11.0)));

        assertThat(row.score()).isEqualTo(10);
        assertThat(row.forkScores()).containsExactly(9.0, 10.0, 11.0);
        assertThat(row.samples()).hasSize(9);
        assertThat(row.error()).isCloseTo(4.303 / Math.sqrt(3), within(0.001));
        assertThat(measured(List.of(List.of(9.0), List.of(11.0))).error()).isCloseTo(12.706, within(0.001));
    }

    @Test
    void oneForkIsInconclusiveHoweverSteadyItWas() {
        Row ours = measured(List.of(List.of(500.0, 500.0, 500.0)));

        assertThat(Ranking.of(List.of(ours, row(THROUGHPUT, "peer", Role.PEER, 100, 1)))
                        .verdict(ours))
                .isEqualTo("inconclusive");
    }

    private static Row measured(List<List<Double>> forks) {
        return Row.measured(
                THROUGHPUT,
                RingPools.ours().get(0),
                Metric.THROUGHPUT,
                forks.stream()
                        .map(samples -> Map.of(Figures.THROUGHPUT, samples))
                        .toList());
    }

    @Test
    void aWorkloadThatOmitsItsScoreFailsItsRow() {
        Row row = Row.measured(THROUGHPUT, RingPools.ours().get(0), Metric.P99_LATENCY, List.of(Map.of()));

        assertThat(row.status()).isEqualTo(Status.FAILED);
    }
}
