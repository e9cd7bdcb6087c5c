package dev.ringpool.queues;

/**
 * How a producer waits for the producer before it to commit. No choice waits actively without end: a wait that
 * drags on moves from spinning to yielding to short sleeps.
 */
public enum CommitWait {
    /** Keeps the core while waiting. Best while every thread has a core of its own. */
    SPIN,

    /** Gives the core away, and makes no reservation while another is open. Best when threads outnumber cores. */
    YIELD,

    /**
     * {@link #SPIN} while the expected threads do not outnumber the cores, otherwise {@link #YIELD}. It also yields
     * for a while after a wait so long that the other producer must have lost its core.
     */
    AUTO
}
