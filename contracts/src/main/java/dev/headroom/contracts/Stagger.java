package dev.headroom.contracts;

/** Spreads costly work that would fall due for a whole fleet at once. It goes by the system's name, so a replay does as the live run did. */
public final class Stagger {
    private static final long STEPS = 3600;

    /** Between systems whose names differ by one. Being near the golden section of the steps, it spreads like names evenly. */
    private static final long NAME_SPACING = 2227;

    private Stagger() {}

    /** A system's own place in a span, from 0 to below its length. */
    public static long within(long span, String system) {
        return span * Math.floorMod(system.hashCode() * NAME_SPACING, STEPS) / STEPS;
    }
}
