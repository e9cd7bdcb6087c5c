package dev.ringpool.bench.api;

/** A setting that a flag can fix or sweep. */
public enum Knob {
    WORKERS("workers", "--workers"),
    PRODUCERS("producers", "--producers"),
    CONSUMERS("consumers", "--consumers"),
    CAPACITY("capacity", "--capacity"),
    TASK_NANOS("taskNanos", "--task-size"),
    RATE("rate", "--rate"),
    CUTOFF("cutoff", "--cutoff"),
    AFTER_OTHERS("afterOthersMillis", "--after-others");

    private final String key;
    private final String flag;

    Knob(String key, String flag) {
        this.key = key;
        this.flag = flag;
    }

    /** Its name in saved results. */
    public String key() {
        return key;
    }

    /** The flag that sets it. */
    public String flag() {
        return flag;
    }
}
