package dev.headroom.builder.screening;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The evidence, sorted once into steady windows, saturation and incidents. All that is fitted sees the steady ones.
 *
 * @param leftOut the number of windows under each reason
 */
public record WindowScreening(
        WindowHistory steady, @Nullable ThroughputPlateau plateau, Map<ExclusionReason, Integer> leftOut) {

    public static WindowScreening of(SystemStructure structure, WindowHistory history) {
        double[] slowness = TrafficMeasures.slowness(structure, history);
        boolean[] congested = congested(structure, history, slowness);
        ThroughputPlateau plateau =
                ThroughputPlateau.among(structure, history, congested).orElse(null);
        double[] heaviness = TrafficMeasures.heaviness(structure, history);
        double[] throughput = TrafficMeasures.throughput(structure, history);
        Map<ExclusionReason, Integer> leftOut = new EnumMap<>(ExclusionReason.class);
        boolean[] kept = new boolean[history.size()];
        for (int i = 0; i < kept.length; i++) {
            if (plateau != null
                    && congested[i]
                    && throughput[i]
                            >= (1 - Thresholds.PLATEAU) * plateau.load().total()) {
                leftOut.merge(ExclusionReason.SATURATED, 1, Integer::sum);
            } else if (congested[i]
                    || slowerThanItsLike(i, heaviness, slowness, throughput[i] * history.seconds()[i])) {
                leftOut.merge(ExclusionReason.INCIDENT, 1, Integer::sum);
            } else {
                kept[i] = true;
            }
        }
        WindowHistory steady = history.where(i -> kept[i]);
        boolean enough = structure.stations().stream()
                .allMatch(station -> Statistics.count(station.busy(steady)) >= Thresholds.WINDOWS_FOR_RESOURCE);
        return enough ? new WindowScreening(steady, plateau, leftOut) : new WindowScreening(history, plateau, Map.of());
    }

    /**
     * Windows in which open traffic filled a resource, was refused, or queued far longer than the busiest one explains. For users, a
     * full resource is a steady state like any other.
     */
    private static boolean[] congested(SystemStructure structure, WindowHistory history, double[] slowness) {
        boolean[] congested = new boolean[history.size()];
        if (TrafficMeasures.anyClosed(structure, history)) {
            return congested;
        }
        boolean[] refusing = TrafficMeasures.refusing(history);
        double[] busiest = new double[congested.length];
        for (Station station : structure.stations()) {
            double[] utilization = station.hottestUtilization(history);
            if (station.kind() != Kind.DELAY) {
                Arrays.setAll(busiest, i -> Math.max(busiest[i], Statistics.orZero(utilization[i])));
            }
        }
        for (int i = 0; i < congested.length; i++) {
            double explained = Thresholds.MOST_FELT_QUEUEING / (1 - busiest[i]);
            congested[i] = refusing[i]
                    || busiest[i] >= Thresholds.FULL
                    || slowness[i] > Math.max(Thresholds.SATURATED_SLOWNESS, explained);
        }
        return congested;
    }

    /** Incidents only slow things, so the quicker windows set the standard, even where incidents are the majority. */
    private static boolean slowerThanItsLike(int window, double[] heaviness, double[] slowness, double requests) {
        double load = heaviness[window];
        if (!(slowness[window] > 1) || !anyQuickerAndAsHeavy(window, heaviness, slowness)) {
            return false;
        }
        double[] asHeavy = new double[slowness.length];
        double[] alike = new double[slowness.length];
        for (int i = 0; i < alike.length; i++) {
            asHeavy[i] = heaviness[i] * Thresholds.NEW_LOAD >= load ? -slowness[i] : Double.NaN;
            alike[i] = heaviness[i] <= load * Thresholds.LIKE_LOAD ? -asHeavy[i] : Double.NaN;
        }
        double usual = Statistics.quantile(alike, 0.35);
        double scatter = Math.log(usual / Statistics.quantile(alike, 0.1));
        double allowed = Math.max(Math.log(Thresholds.SLOW_WINDOW), Thresholds.OUTLIER_REJECTED * scatter)
                + Thresholds.OUTLIER_FROM / Math.sqrt(requests);
        return Math.log(slowness[window] / usual) > allowed
                || slowness[window]
                        > -Thresholds.STALLED_WINDOW * Statistics.largest(asHeavy, Thresholds.WINDOWS_FOR_EVENT);
    }

    /** Most windows have none, which spares them the quantiles. */
    private static boolean anyQuickerAndAsHeavy(int window, double[] heaviness, double[] slowness) {
        double quicker = slowness[window] / Math.min(Thresholds.SLOW_WINDOW, Thresholds.STALLED_WINDOW);
        for (int i = 0; i < slowness.length; i++) {
            if (slowness[i] < quicker && heaviness[i] * Thresholds.NEW_LOAD >= heaviness[window]) {
                return true;
            }
        }
        return false;
    }
}
