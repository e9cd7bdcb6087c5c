package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.report.Table.Column;
import dev.ringpool.bench.suites.Roster;
import dev.ringpool.bench.suites.Suite;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of {@code bench/run list}. */
public final class Listing {
    private Listing() {}

    /** A suite's workloads, contenders and groups. */
    public static List<Table> of(Suite suite) {
        List<List<String>> workloads = suite.workloads().members().stream()
                .map(workload -> List.of(
                        workload.name(),
                        workload.description(),
                        workload.knobs().stream()
                                .filter(knob -> knob != Knob.WORKERS && knob != Knob.CAPACITY)
                                .sorted()
                                .map(Knob::flag)
                                .collect(Collectors.joining(" "))))
                .toList();
        List<List<String>> contenders = suite.contenders().members().stream()
                .map(contender -> List.of(
                        contender.name(), contender.role().name().toLowerCase(Locale.ROOT), contender.description()))
                .toList();
        String command = "bench/run " + suite.name();
        return List.of(
                table(command + " --workloads", workloads, "name", "what it does", "further flags"),
                table(command + " --contenders", contenders, "name", "role", "what it is"),
                table(
                        "Groups for " + command,
                        Stream.concat(
                                        groups("--workloads", suite.workloads()),
                                        groups("--contenders", suite.contenders()))
                                .toList(),
                        "flag",
                        "group",
                        "members"));
    }

    private static Stream<List<String>> groups(String flag, Roster<?> roster) {
        return roster.groups().entrySet().stream()
                .filter(group -> !group.getValue().isEmpty())
                .map(group -> List.of(
                        flag,
                        group.getKey(),
                        group.getValue().size() == roster.members().size()
                                ? "every one"
                                : String.join(",", group.getValue())));
    }

    private static Table table(String title, List<List<String>> lines, String... headings) {
        return new Table(title, Arrays.stream(headings).map(Column::words).toList(), lines);
    }
}
