package dev.ringpool.bench.suites;

import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.api.Workload;
import java.util.Map;

/** A set of contenders and the workloads they can be given. */
public interface Suite {
    /** The subcommand that runs this suite. */
    String name();

    /** Who can be measured. */
    Roster<? extends Contender> contenders();

    /** What they can be given. */
    Roster<? extends Workload> workloads();

    /** Whether the contender is able to do the workload with these settings. */
    boolean canRun(String workload, String contender, Map<Knob, Long> knobs);

    /** Whether the contender is worth a row in this workload even when only a group named it. */
    boolean belongsIn(String workload, String contender);

    /** Starts the contender and prepares the workload. */
    Trial open(String workload, String contender, Settings settings) throws Exception;
}
