package dev.headroom.alerting;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The evidence that a rival has replaced the resource known as the bottleneck.
 *
 * <p>A one-sided cumulative sum (Page 1954) of the rival's lead beyond a bar. The lead is the logarithm of the ratio
 * of the loads at which the two fill. The bar is at least a tie's width, and rises where the lead usually wanders
 * about zero, so a wandering mix between close resources proves nothing.
 *
 * @param usualLead with {@code variance}, the moving moments of the nearest rival's lead
 */
record BottleneckShiftDetector(
        @JsonProperty("incumbent") @Nullable String knownBottleneck,
        double evidence,
        int windows,
        double usualLead,
        double variance) {
    static final BottleneckShiftDetector UNDECIDED = new BottleneckShiftDetector(null, 0, 0, 0, 0);

    private static final double TIE = Math.log(1.12);
    private static final double BEYOND_DOUBT = Math.log(1.4);
    private static final double DEVIATIONS = 4;
    private static final double MOST_PER_WINDOW = 0.125;
    private static final double PROOF = 0.5;
    private static final int MEMORY_WINDOWS = 240;

    static BottleneckShiftDetector startingAt(String knownBottleneck) {
        return new BottleneckShiftDetector(knownBottleneck, 0, 0, 0, 0);
    }

    /** After a window in which the nearest rival led by so much; negative where it trailed. */
    BottleneckShiftDetector after(double lead) {
        double bar = Math.min(BEYOND_DOUBT, Math.max(TIE, Math.min(0, usualLead) + DEVIATIONS * Math.sqrt(variance)));
        double sum = Math.min(PROOF, Math.max(0, evidence + Math.min(MOST_PER_WINDOW, lead - bar)));
        if (sum > 0) {
            return new BottleneckShiftDetector(knownBottleneck, sum, windows, usualLead, variance);
        }
        int count = Math.min(MEMORY_WINDOWS, windows + 1);
        double surprise = lead - usualLead;
        double spread = (1 - 1.0 / count) * (variance + surprise * surprise / count);
        return new BottleneckShiftDetector(knownBottleneck, 0, count, usualLead + surprise / count, spread);
    }

    boolean settled() {
        return windows >= MEMORY_WINDOWS / 2;
    }

    boolean proven() {
        return evidence >= PROOF;
    }
}
