package dev.headroom.builder.validation;

/** Names the unit that makes a plausible time of response times that were read as seconds. */
final class TimeUnitHint {
    /** Few requests take longer, so the largest unit that brings a time below this is the likeliest. */
    private static final double LONGEST_USUAL_SECONDS = 2;

    private TimeUnitHint() {}

    static String forResponseTime(double reading) {
        String unit = reading < 1e3 * LONGEST_USUAL_SECONDS
                ? "milliseconds, whatever their name says, give them a scale of 0.001"
                : reading < 1e6 * LONGEST_USUAL_SECONDS
                        ? "microseconds, whatever their name says, give them a scale of 1e-6"
                        : "nanoseconds, whatever their name says, give them a scale of 1e-9";
        return "If the response times are in " + unit + ".";
    }
}
