package dev.ringpool.bench.suites;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.api.Workload;
import dev.ringpool.bench.queues.QueueContender;
import dev.ringpool.bench.queues.QueueContenders;
import dev.ringpool.bench.queues.QueueTrial;
import dev.ringpool.bench.queues.Traffic;
import java.util.Arrays;
import java.util.Map;

/** The queues and the traffic they carry. */
public final class QueueSuite implements Suite {
    /** The suite's name, in commands and in saved results. */
    public static final String NAME = "queues";

    private static final int DEFAULT_CAPACITY = 65_536;

    private final Roster<QueueContender> contenders = new Roster<QueueContender>("contender")
            .add("ours", QueueContenders.ours())
            .add("peers", QueueContenders.peers())
            .endOfDefault()
            .add("waits", QueueContenders.waits())
            .add("classic", QueueContenders.classic())
            .add("textbook", QueueContenders.textbook())
            .end();

    private final Roster<Workload> workloads = new Roster<Workload>("workload")
            .add(
                    Roster.DEFAULT,
                    Arrays.stream(Traffic.values()).map(Traffic::workload).toList())
            .end();

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Roster<QueueContender> contenders() {
        return contenders;
    }

    @Override
    public Roster<Workload> workloads() {
        return workloads;
    }

    @Override
    public boolean canRun(String workload, String contender, Map<Knob, Long> knobs) {
        return contenders
                .find(contender)
                .canCarry(
                        Traffic.of(workload),
                        knobs.getOrDefault(Knob.PRODUCERS, 1L),
                        knobs.getOrDefault(Knob.CONSUMERS, 1L));
    }

    @Override
    public boolean belongsIn(String workload, String contender) {
        return contenders.find(contender).contests().contains(Traffic.of(workload));
    }

    @Override
    public Trial open(String workload, String contender, Settings settings) {
        return new QueueTrial(
                contenders.find(contender),
                Traffic.of(workload),
                settings.get(Knob.PRODUCERS, 1),
                settings.get(Knob.CONSUMERS, 1),
                settings.get(Knob.CAPACITY, DEFAULT_CAPACITY));
    }
}
