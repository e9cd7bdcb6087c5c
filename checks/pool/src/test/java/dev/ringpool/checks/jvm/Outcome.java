package dev.ringpool.checks.jvm;

/** How a forked program ended, and all that it printed. */
public record Outcome(int exitCode, String output) {
    /** The exit code of a check that found a fault. A crash or a JVM that cannot start has another. */
    public static final int FAULT_FOUND = 3;

    /** Stands for the exit code of a program that was stopped at its time limit. */
    public static final int TIMED_OUT = -1;

    /** Prints a fault with the stacks of all threads, and ends this JVM at once: its threads may be stuck. */
    public static void haltWith(String context, Throwable fault) {
        System.err.println("FAILED " + context + ": " + fault);
        fault.printStackTrace(System.err);
        Thread.getAllStackTraces().forEach((thread, stack) -> {
            if (!thread.isDaemon() && !thread.equals(Thread.currentThread())) {
                System.err.println(thread.getName());
                for (StackTraceElement frame : stack) {
                    if (!frame.getClassName().startsWith("org.pastalab.")) {
                        System.err.println("\tat " + frame);
                    }
                }
            }
        });
        System.err.flush();
        Runtime.getRuntime().halt(FAULT_FOUND);
    }

    public Outcome requireSuccess() {
        if (exitCode != 0) {
            String ending = exitCode == TIMED_OUT ? "did not end in time" : "ended with code " + exitCode;
            throw new AssertionError("The forked program " + ending + ":\n" + output);
        }
        return this;
    }
}
