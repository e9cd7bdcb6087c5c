package dev.ringpool.checks.jvm;

/** How many times longer than by default the searches of the stress profile are: {@code -Dstress.scale}. */
public final class StressScale {
    public static final int FACTOR = Integer.parseInt(System.getProperty("stress.scale", "1"));

    private StressScale() {}
}
