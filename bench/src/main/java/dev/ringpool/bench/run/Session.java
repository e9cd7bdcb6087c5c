package dev.ringpool.bench.run;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.jmh.ForkOutcome;
import dev.ringpool.bench.jmh.ForkRunner;
import dev.ringpool.bench.pools.PeerPools;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.results.Status;
import dev.ringpool.bench.workloads.libraries.LibraryWorkloads;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Works through a plan. Another thread may ask for the rows so far at any time. */
public final class Session {
    private final List<Step> steps;
    private final ForkRunner runner;
    private final Results heading;
    private final Path input;
    private final int finalists;
    private final Progress progress;
    private final double stepsPerMicrosecond = BusyWork.stepsPerMicrosecond();

    /** Written by the running thread after each fork; guarded by this. */
    private final Map<List<Object>, Row> rows = new LinkedHashMap<>();

    /** Guarded by this. */
    private boolean complete;

    /**
     * Makes a session.
     *
     * @param heading the description of the run, with no rows yet
     * @param finalists how many of the best peers so far get each fork after the first
     */
    public Session(
            List<Step> steps, ForkRunner runner, Results heading, Path input, int finalists, PrintWriter progressOut) {
        this.steps = steps;
        this.runner = runner;
        this.heading = heading;
        this.input = input;
        this.finalists = finalists;
        progress = new Progress(
                progressOut, steps.stream().mapToInt(this::plannedForks).sum(), heading.effort());
    }

    private int plannedForks(Step step) {
        int entrants = step.contenders().size();
        int peers = (int) step.contenders().stream()
                .filter(contender -> contender.role() == Role.PEER && !alwaysGoesOn(step, contender.name()))
                .count();
        int inLaterForks = entrants - Math.max(0, peers - finalists);
        return entrants + inLaterForks * (heading.effort().forks() - 1);
    }

    /** The table of libraries gives a ratio to the fixed pool, wherever that ranks. */
    private static boolean alwaysGoesOn(Step step, String contender) {
        return contender.equals(PeerPools.FIXED_THREAD_POOL)
                && LibraryWorkloads.includes(step.workload().name());
    }

    /** Runs every step, and reports each case as it is finished. */
    public void run(Consumer<Ranking> finishedCase) throws InterruptedException {
        for (Step step : steps) {
            Ranking ranking = run(step);
            progress.clear();
            finishedCase.accept(ranking);
        }
        synchronized (this) {
            complete = true;
        }
    }

    /** The rows so far. A row that is still being measured holds its finished forks. */
    public synchronized Results results() {
        progress.clear();
        return heading.withRows(List.copyOf(rows.values()), complete);
    }

    /** Contenders take turns fork by fork, so that a slow spell of the machine falls on all of them. */
    private Ranking run(Step step) throws InterruptedException {
        Case benchmark = step.toCase();
        Settings settings = new Settings(step.knobs(), input, stepsPerMicrosecond);
        Map<String, Row> latest = new LinkedHashMap<>();
        Map<String, List<Map<String, List<Double>>>> forks = new HashMap<>();
        for (int fork = 0; fork < heading.effort().forks(); fork++) {
            List<Row> candidates = latest.values().stream()
                    .filter(row -> !alwaysGoesOn(step, row.contender()))
                    .toList();
            List<String> outranked = candidates.isEmpty() || fork == 0
                    ? List.of()
                    : Ranking.of(candidates).peersBelow(finalists);
            for (Contender contender : step.contenders()) {
                if (outranked.contains(contender.name())) {
                    continue;
                }
                Row soFar = latest.get(contender.name());
                if (soFar != null && !soFar.finished()) {
                    progress.skip();
                    continue;
                }
                progress.begin(Text.title(benchmark) + ": " + contender.name());
                latest.put(
                        contender.name(),
                        keep(measure(
                                step,
                                contender,
                                settings,
                                forks.computeIfAbsent(contender.name(), name -> new ArrayList<>()))));
            }
        }
        return Ranking.of(List.copyOf(latest.values()));
    }

    /** Runs one more fork, and adds its figures to those of the contender's earlier ones. */
    private Row measure(Step step, Contender contender, Settings settings, List<Map<String, List<Double>>> forks)
            throws InterruptedException {
        ForkOutcome outcome = runner.run(step.suite(), step.workload(), contender, settings);
        if (outcome.status() != Status.OK) {
            return Row.marked(step.toCase(), contender, outcome.status(), outcome.message());
        }
        forks.add(outcome.figures());
        return Row.measured(step.toCase(), contender, step.workload().metric(), forks);
    }

    private synchronized Row keep(Row row) {
        rows.put(List.of(row.benchmark(), row.contender()), row);
        return row;
    }
}
