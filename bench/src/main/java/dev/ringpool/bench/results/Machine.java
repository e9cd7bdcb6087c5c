package dev.ringpool.bench.results;

/**
 * Where a run was measured.
 *
 * @param processor the CPU's model
 * @param cores the number of cores that Java sees
 * @param memoryBytes the physical memory
 * @param system the operating system and architecture
 * @param java the JVM that ran the forks
 */
public record Machine(String processor, int cores, long memoryBytes, String system, String java) {
    /** One line for the head of a report. */
    public String describe() {
        return processor + ", " + cores + (cores == 1 ? " core, " : " cores, ")
                + Math.round(memoryBytes / (double) (1 << 30)) + " GiB; " + system + "; " + java;
    }
}
