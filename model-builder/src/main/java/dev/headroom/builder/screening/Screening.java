package dev.headroom.builder.screening;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Policy;
import dev.headroom.builder.structure.Structure;
import dev.headroom.builder.structure.Structure.Station;
import dev.headroom.builder.structure.Traffic;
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
public record Screening(WindowHistory steady, @Nullable Plateau plateau, Map<LeftOut, Integer> leftOut) {

    public static Screening of(Structure structure, WindowHistory history) {
        double[] slowness = Traffic.slowness(structure, history);
        boolean[] congested = congested(structure, history, slowness);
        Plateau plateau = Plateau.among(structure, history, congested).orElse(null);
        double[] heaviness = Traffic.heaviness(structure, history);
        double[] throughput = Traffic.throughput(structure, history);
        Map<LeftOut, Integer> leftOut = new EnumMap<>(LeftOut.class);
        boolean[] kept = new boolean[history.size()];
        for (int i = 0; i < kept.length; i++) {
            if (plateau != null
                    && congested[i]
                    && throughput[i] >= (1 - Policy.PLATEAU) * plateau.load().total()) {
                leftOut.merge(LeftOut.SATURATED, 1, Integer::sum);
            } else if (congested[i]
                    || slowerThanItsLike(i, heaviness, slowness, throughput[i] * history.seconds()[i])) {
                leftOut.merge(LeftOut.INCIDENT, 1, Integer::sum);
            } else {
                kept[i] = true;
            }
        }
        WindowHistory steady = history.where(i -> kept[i]);
        boolean enough = structure.stations().stream()
                .allMatch(station -> Statistics.count(station.busy(steady)) >= Policy.WINDOWS_FOR_RESOURCE);
        return enough ? new Screening(steady, plateau, leftOut) : new Screening(history, plateau, Map.of());
    }

    /**
     * Windows in which open traffic filled a resource, was refused, or queued far longer than the busiest one explains. For users, a
     * full resource is a steady state like any other.
     */
    private static boolean[] congested(Structure structure, WindowHistory history, double[] slowness) {
        boolean[] congested = new boolean[history.size()];
        if (Traffic.anyClosed(structure, history)) {
            return congested;
        }
        boolean[] refusing = Traffic.refusing(history);
        double[] busiest = new double[congested.length];
        for (Station station : structure.stations()) {
            double[] utilization = station.hottestUtilization(history);
            if (station.kind() != Kind.DELAY) {
                Arrays.setAll(busiest, i -> Math.max(busiest[i], Statistics.orZero(utilization[i])));
            }
        }
        for (int i = 0; i < congested.length; i++) {
            double explained = Policy.MOST_FELT_QUEUEING / (1 - busiest[i]);
            congested[i] = refusing[i]
                    || busiest[i] >= Policy.FULL
                    || slowness[i] > Math.max(Policy.SATURATED_SLOWNESS, explained);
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
            asHeavy[i] = heaviness[i] * Policy.NEW_LOAD >= load ? -slowness[i] : Double.NaN;
            alike[i] = heaviness[i] <= load * Policy.LIKE_LOAD ? -asHeavy[i] : Double.NaN;
        }
        double usual = Statistics.quantile(alike, 0.35);
        double scatter = Math.log(usual / Statistics.quantile(alike, 0.1));
        double allowed = Math.max(Math.log(Policy.SLOW_WINDOW), Policy.OUTLIER_REJECTED * scatter)
                + Policy.OUTLIER_FROM / Math.sqrt(requests);
        return Math.log(slowness[window] / usual) > allowed
                || slowness[window] > -Policy.STALLED_WINDOW * Statistics.largest(asHeavy, Policy.WINDOWS_FOR_EVENT);
    }

    /** Most windows have none, which spares them the quantiles. */
    private static boolean anyQuickerAndAsHeavy(int window, double[] heaviness, double[] slowness) {
        double quicker = slowness[window] / Math.min(Policy.SLOW_WINDOW, Policy.STALLED_WINDOW);
        for (int i = 0; i < slowness.length; i++) {
            if (slowness[i] < quicker && heaviness[i] * Policy.NEW_LOAD >= heaviness[window]) {
                return true;
            }
        }
        return false;
    }
}
