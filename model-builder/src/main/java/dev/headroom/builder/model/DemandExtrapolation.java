package dev.headroom.builder.model;

import dev.headroom.queueing.model.Resource;

/**
 * A queue's demands beyond the loads seen, which come from the prior and the bounds and not from the regression.
 *
 * @param from the highest utilization seen in a steady state
 * @param factor the demands at saturation, as a multiple of those there
 */
public record DemandExtrapolation(double from, double factor) {
    public DemandExtrapolation times(double more) {
        return new DemandExtrapolation(from, factor * more);
    }

    Resource apply(Resource measured) {
        Resource seen = measured.withOverheadUntil(from);
        Resource whole = seen.withOverheadBeyond(seen.inflation(from) * (factor - 1) / (1 - from));
        return measured.overhead() == 0 && factor == 1 ? measured : whole;
    }
}
