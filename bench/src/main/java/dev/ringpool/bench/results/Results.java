package dev.ringpool.bench.results;

import dev.ringpool.bench.api.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A whole run, as it is saved.
 *
 * @param formatVersion the version of the saved form
 * @param startedAt when the run began, in ISO 8601
 * @param command the command that made it
 * @param complete false if the run was stopped early
 * @param machine where it ran
 * @param effort how long each row was measured
 * @param rows the rows, in the order they were begun
 */
public record Results(
        int formatVersion,
        String startedAt,
        String command,
        boolean complete,
        Machine machine,
        Effort effort,
        List<Row> rows) {
    /** Fields may be added without raising this. Every later release must still read every earlier version. */
    public static final int FORMAT_VERSION = 2;

    /** The same run with other rows. */
    public Results withRows(List<Row> newRows, boolean isComplete) {
        return new Results(formatVersion, startedAt, command, isComplete, machine, effort, List.copyOf(newRows));
    }

    /**
     * These results and later ones as one. A case that both have is taken whole from the later ones, since a ratio
     * means something only within one run.
     */
    public Results merge(Results later) {
        if (!machine.equals(later.machine) || !effort.jvmFlags().equals(later.effort.jvmFlags())) {
            throw new BadInputException(
                    "The results differ in machine, JDK or JVM flags, so they cannot be merged. Show each alone, or use `bench/run compare`.");
        }
        Map<Case, List<Row>> cases = byCase();
        cases.putAll(later.byCase());
        return new Results(
                FORMAT_VERSION,
                startedAt,
                command + " && " + later.command,
                complete && later.complete,
                machine,
                effort.least(later.effort),
                cases.values().stream().flatMap(List::stream).toList());
    }

    /** The rows of each case, ranked. */
    public List<Ranking> rankings() {
        return byCase().values().stream().map(Ranking::of).toList();
    }

    private Map<Case, List<Row>> byCase() {
        return rows.stream().collect(Collectors.groupingBy(Row::benchmark, LinkedHashMap::new, Collectors.toList()));
    }
}
