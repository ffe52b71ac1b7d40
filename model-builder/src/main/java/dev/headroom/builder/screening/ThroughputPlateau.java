package dev.headroom.builder.screening;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Throughput that stood still under a long queue, above any that was served well: the best evidence of capacity.
 *
 * @param full the station that was full, or null if none that is measured was
 * @param error the relative standard error of the throughput
 * @param slowness the response times, as a multiple of the usual ones; NaN where not measured
 * @param refusing whether the traffic beyond it failed, and did not queue
 */
public record ThroughputPlateau(
        OperatingLoad load, @Nullable Station full, double error, double slowness, boolean refusing) {

    /** Slowness at a load that was also served well is an incident, or a limit that has since been lifted. */
    static Optional<ThroughputPlateau> among(SystemStructure structure, WindowHistory history, boolean[] congested) {
        double[] heaviness = TrafficMeasures.heaviness(structure, history);
        for (Station station : structure.innermostFirst()) {
            double[] utilization = station.hottestUtilization(history);
            double[] servers = station.servers(history);
            double[] perServer = new double[heaviness.length];
            Arrays.setAll(perServer, i -> heaviness[i] / servers[i]);
            int[] top = top(perServer, congested, i -> utilization[i] >= Thresholds.NEARLY_FULL);
            if (station.kind() != Kind.DELAY && top.length > 0) {
                return Optional.of(of(structure, history, top, station, perServer));
            }
        }
        int[] top = top(heaviness, congested, i -> true);
        return top.length == 0 ? Optional.empty() : Optional.of(of(structure, history, top, null, heaviness));
    }

    /** The congested windows at the top of the load, or none if they are few or no higher than calm ones. */
    private static int[] top(double[] load, boolean[] congested, IntPredicate eligible) {
        int[] candidates = IntStream.range(0, load.length)
                .filter(i -> congested[i] && eligible.test(i))
                .toArray();
        double highest = Statistics.largest(Statistics.pick(load, candidates), 2);
        int[] top = Arrays.stream(candidates)
                .filter(i -> load[i] >= (1 - Thresholds.PLATEAU) * highest)
                .toArray();
        double[] calm = IntStream.range(0, load.length)
                .filter(i -> !congested[i])
                .mapToDouble(i -> load[i])
                .toArray();
        boolean above = calm.length == 0
                || Statistics.median(Statistics.pick(load, top))
                        > Statistics.largest(calm, Thresholds.WINDOWS_FOR_EVENT);
        return top.length >= Thresholds.WINDOWS_FOR_EVENT && above ? top : new int[0];
    }

    private static ThroughputPlateau of(
            SystemStructure structure, WindowHistory history, int[] top, @Nullable Station full, double[] load) {
        double[] loads = Statistics.pick(load, top);
        double middle = Statistics.median(loads);
        boolean[] refusing = TrafficMeasures.refusing(history);
        return new ThroughputPlateau(
                OperatingLoad.mean(structure, history.select(top)),
                full,
                Statistics.spread(loads, middle) / middle / Math.sqrt(top.length),
                Statistics.median(Statistics.pick(TrafficMeasures.slowness(structure, history), top)),
                Arrays.stream(top).filter(i -> refusing[i]).count() * 2 > top.length);
    }
}
