package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import java.util.Optional;

/** {@code BottleneckShift}: another resource now clearly fills first. */
final class ShiftRule {
    /** Stands for the lead over a resource that no longer fills at all. */
    private static final double WIDEST_LEAD = 2;

    private ShiftRule() {}

    static Contest apply(Projection now, Contest contest, Ledger ledger) {
        ledger.expire(Alert.Name.BOTTLENECK_SHIFT, now.at());
        String bottleneck = now.bottleneck();
        String incumbent = contest.incumbent();
        if (bottleneck == null) {
            return contest;
        }
        if (incumbent == null) {
            return now.validated() ? Contest.heldBy(bottleneck) : contest;
        }
        Optional<ResourceOutlook> rival = now.resources().stream()
                .filter(r -> r.fillsAt() != null && !r.name().equals(incumbent))
                .findFirst();
        if (rival.isEmpty()) {
            return contest;
        }
        double lead =
                Math.log(fillsAt(now, incumbent) / fillsAt(now, rival.get().name()));
        lead = Double.isNaN(lead) ? 0 : Math.max(-WIDEST_LEAD, Math.min(WIDEST_LEAD, lead));
        Contest next = contest.after(lead);
        if (!next.proven() || !now.validated() || bottleneck.equals(incumbent)) {
            return next;
        }
        boolean discovered = bottleneck.equals(ResourceOutlook.UNOBSERVED)
                || now.resource(incumbent).isEmpty();
        // A young baseline that gains or loses a resource has learned something; the system has not changed.
        if (!discovered || next.settled()) {
            announce(now, incumbent, bottleneck, ledger);
        }
        return Contest.heldBy(bottleneck);
    }

    /** A move back to where a firing alert came from only ends that alert. */
    private static void announce(Projection now, String from, String to, Ledger ledger) {
        boolean returned = ledger.isFiring(ledger.identity(Alert.Name.BOTTLENECK_SHIFT, "from", to, "to", from));
        ledger.firing(Alert.Name.BOTTLENECK_SHIFT).forEach(alert -> ledger.resolve(alert.identity(), now.at()));
        if (!returned) {
            ledger.fire(
                    ledger.identity(Alert.Name.BOTTLENECK_SHIFT, "from", from, "to", to),
                    now.at(),
                    new Alert.Text(
                            now.system() + "'s bottleneck moved from " + from + " to " + to + ".",
                            fills(now, to) + ", and " + fills(now, from) + ". " + CapacityRules.capacity(now),
                            CapacityRules.remedy(now, to)));
        }
    }

    private static String fills(Projection now, String resource) {
        double load = fillsAt(now, resource);
        return Double.isFinite(load)
                ? resource + " fills at " + Figures.times(load) + " the current traffic"
                : resource + " no longer fills";
    }

    private static double fillsAt(Projection now, String resource) {
        return now.resource(resource)
                .map(ResourceOutlook::fillsAt)
                .map(Estimate::value)
                .orElse(Double.POSITIVE_INFINITY);
    }
}
