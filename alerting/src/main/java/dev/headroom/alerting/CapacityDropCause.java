package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.projection.Projection;
import java.util.Locale;
import java.util.Optional;

/** Why capacity fell, with what to do about it. */
enum CapacityDropCause {
    SERVERS(
            "it has fewer replicas or a lower limit",
            "Check for pods that are down, and for a changed limit or pool size."),
    THROTTLING("its replicas are throttled at their CPU limit", "Raise the CPU limit, or restore the one that it had."),
    BACKGROUND(
            "work that no request causes has taken part of it", "Look for a neighbour or a job on the same machine."),
    DEMAND(
            "requests ask more of it",
            "Check what was released or reconfigured. Roll it back, or plan for the new cost."),
    MIX(
            "the mix has moved to costlier requests",
            "Check which workload has grown, and plan for this mix if it is to stay."),
    EVIDENCE(
            "new measurements contradict the earlier estimate",
            "Read the baseline's reasons, and revisit any plan made on the earlier figure.");

    private static final double MORE_BACKGROUND = 0.1;
    private static final double MORE_THROTTLING = 0.05;
    private static final double MOVED_MIX = 0.05;

    final String explanation;
    final String action;

    CapacityDropCause(String explanation, String action) {
        this.explanation = explanation;
        this.action = action;
    }

    /** Empty where nothing was seen to change, and the estimate is provisional or has only moved within its own interval. */
    static Optional<CapacityDropCause> of(
            CapacitySnapshot before, CapacitySnapshot after, Projection now, FiringAlerts alerts) {
        String bottleneck = String.valueOf(now.bottleneck());
        CapacitySnapshot.ResourceState had = before.resources().get(bottleneck);
        CapacitySnapshot.ResourceState has = after.resources().get(bottleneck);
        boolean throttled = after.throttledShare() - before.throttledShare() > MORE_THROTTLING
                && after.replicas() >= before.replicas();
        if (had != null && has != null && has.servers() < had.servers()) {
            return Optional.of(throttled ? THROTTLING : SERVERS);
        }
        if (alerts.firing(Alert.Name.DEMAND_DRIFT).stream()
                .anyMatch(drift -> bottleneck.equals(drift.labels().get("resource")))) {
            return Optional.of(DEMAND);
        }
        if (had != null
                && has != null
                && has.background() - had.background() > Math.max(MORE_BACKGROUND, has.requested() - had.requested())) {
            return Optional.of(BACKGROUND);
        }
        if (throttled) {
            return Optional.of(THROTTLING);
        }
        Optional<PendingLoss> pending = CapacitySnapshot.worstLoss(now);
        if (pending.isPresent()) {
            return pending.map(CapacityDropCause::of);
        }
        if (!now.validated()
                || after.throughput().value() >= before.throughput().low()) {
            return Optional.empty();
        }
        return Optional.of(after.mixMovedSince(before) > MOVED_MIX ? MIX : EVIDENCE);
    }

    static CapacityDropCause of(PendingLoss loss) {
        return loss.inBackground() ? BACKGROUND : DEMAND;
    }

    /** These two show alike, as busy time that the traffic does not explain, and a few windows often cannot tell them apart. */
    boolean isBusyTime() {
        return this == BACKGROUND || this == DEMAND;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
