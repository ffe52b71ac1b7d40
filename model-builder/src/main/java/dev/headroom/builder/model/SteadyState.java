package dev.headroom.builder.model;

import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import java.util.Arrays;
import java.util.Optional;

/** A fit's model at some load, solved, where its response times can be compared with measured ones. */
public record SteadyState(Model model, Performance solved) {

    /** Empty where open traffic fills something, or nearly does. Users never overload a system; they wait. */
    public static Optional<SteadyState> of(FittedSystem fit, OperatingLoad load) {
        return of(new ModelAssembler(fit), load);
    }

    /** The same for one of several loads. */
    public static Optional<SteadyState> of(ModelAssembler models, OperatingLoad load) {
        FittedSystem fit = models.fit();
        double[] open = new double[load.throughput().length];
        Arrays.setAll(open, c -> load.closed(c) ? 0 : load.throughput()[c]);
        for (int k = 0; k < load.servers().length; k++) {
            SystemStructure.Station station = fit.structure().stations().get(k);
            double servers = load.servers()[k] > 0 ? load.servers()[k] : fit.usualServers(station);
            // Asked first, since solving an overloaded model can take long.
            if (station.kind() != Resource.Kind.DELAY
                    && fit.busy(station, open, servers) >= Thresholds.STEADY_UTILIZATION * servers) {
                return Optional.empty();
            }
        }
        Model model = models.model(load);
        Performance solved = Solver.means(model);
        boolean steady = !solved.saturated()
                && (load.population() > 0
                        || solved.resources().values().stream()
                                .allMatch(result -> result.utilization() < Thresholds.STEADY_UTILIZATION));
        return steady ? Optional.of(new SteadyState(model, solved)) : Optional.empty();
    }

    public double responseTime(String workload) {
        return solved.workload(workload).responseTime();
    }
}
