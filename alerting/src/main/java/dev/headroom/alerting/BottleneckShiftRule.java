package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.RoundedNumbers;
import java.util.Optional;

/** {@code BottleneckShift}: another resource now clearly fills first. */
final class BottleneckShiftRule {
    /** Stands for the lead over a resource that no longer fills at all. */
    private static final double WIDEST_LEAD = 2;

    private BottleneckShiftRule() {}

    static BottleneckShiftDetector apply(Projection now, BottleneckShiftDetector detector, FiringAlerts alerts) {
        alerts.expire(Alert.Name.BOTTLENECK_SHIFT, now.at());
        String bottleneck = now.bottleneck();
        String knownBottleneck = detector.knownBottleneck();
        if (bottleneck == null) {
            return detector;
        }
        if (knownBottleneck == null) {
            return now.validated() ? BottleneckShiftDetector.startingAt(bottleneck) : detector;
        }
        Optional<ResourceOutlook> rival = now.resources().stream()
                .filter(r -> r.fillsAt() != null && !r.name().equals(knownBottleneck))
                .findFirst();
        if (rival.isEmpty()) {
            return detector;
        }
        double lead = Math.log(
                fillsAt(now, knownBottleneck) / fillsAt(now, rival.get().name()));
        lead = Double.isNaN(lead) ? 0 : Math.max(-WIDEST_LEAD, Math.min(WIDEST_LEAD, lead));
        BottleneckShiftDetector next = detector.after(lead);
        if (!next.proven() || !now.validated() || bottleneck.equals(knownBottleneck)) {
            return next;
        }
        boolean discovered = bottleneck.equals(ResourceOutlook.UNOBSERVED)
                || now.resource(knownBottleneck).isEmpty();
        // A young baseline that gains or loses a resource has learned something; the system has not changed.
        if (!discovered || next.settled()) {
            announce(now, knownBottleneck, bottleneck, alerts);
        }
        return BottleneckShiftDetector.startingAt(bottleneck);
    }

    /** A move back to where a firing alert came from only ends that alert. */
    private static void announce(Projection now, String from, String to, FiringAlerts alerts) {
        boolean returned = alerts.isFiring(alerts.identity(Alert.Name.BOTTLENECK_SHIFT, "from", to, "to", from));
        alerts.firing(Alert.Name.BOTTLENECK_SHIFT).forEach(alert -> alerts.resolve(alert.identity(), now.at()));
        if (!returned) {
            alerts.fire(
                    alerts.identity(Alert.Name.BOTTLENECK_SHIFT, "from", from, "to", to),
                    now.at(),
                    new Alert.Text(
                            now.system() + "'s bottleneck moved from " + from + " to " + to + ".",
                            fills(now, to) + ", and " + fills(now, from) + ". " + ObjectiveRule.capacity(now),
                            ObjectiveRule.remedy(now, to)));
        }
    }

    private static String fills(Projection now, String resource) {
        double load = fillsAt(now, resource);
        return Double.isFinite(load)
                ? resource + " fills at " + RoundedNumbers.times(load) + " the current traffic"
                : resource + " no longer fills";
    }

    private static double fillsAt(Projection now, String resource) {
        return now.resource(resource)
                .map(ResourceOutlook::fillsAt)
                .map(Estimate::value)
                .orElse(Double.POSITIVE_INFINITY);
    }
}
