package dev.headroom.solver.project;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A baseline, solved at its current load.
 *
 * @param servers of each resource that has a count
 * @param loads see {@link WorkloadIntensities}
 */
record SolvedBaseline(
        Baseline baseline,
        Performance means,
        Capacity capacity,
        Map<String, Double> servers,
        Map<String, Double> loads) {
    SolvedBaseline(Baseline baseline, Performance means, Capacity capacity) {
        this(baseline, means, capacity, servers(baseline.model()), WorkloadIntensities.of(baseline.model()));
    }

    static SolvedBaseline of(Baseline baseline) {
        Performance means = Solver.means(baseline.model());
        return new SolvedBaseline(baseline, means, Solver.capacity(baseline.model(), means));
    }

    Model model() {
        return baseline.model();
    }

    /** Whether there is traffic, and something that it fills. */
    boolean bounded() {
        return capacity.throughput() > 0
                && Double.isFinite(capacity.throughput())
                && Double.isFinite(capacity.loadFactor());
    }

    /** The solver's limit, with the relative interval that the baseline gives it. One without an interval has no bounds. */
    Estimate fillsAt(Capacity.Limit limit) {
        Estimate learned = baseline.limits().get(limit.resource());
        if (learned == null || learned.value() <= 0) {
            return new Estimate(limit.loadFactor(), 0, null);
        }
        return learned.times(limit.loadFactor() / learned.value());
    }

    /** A close runner-up with a wider interval may really be first, so it counts too. */
    Estimate loadFactor() {
        Estimate first = fillsAt(capacity.limits().get(0));
        double low = first.low();
        double high = Objects.requireNonNullElse(first.high(), Double.POSITIVE_INFINITY);
        for (Capacity.Limit limit : capacity.limits()) {
            if (baseline.limits().containsKey(limit.resource()) && limit.waitsOn() == null) {
                Estimate other = fillsAt(limit);
                low = Math.min(low, other.low());
                high = Math.min(high, Objects.requireNonNullElse(other.high(), high));
            }
        }
        double value = capacity.loadFactor();
        return new Estimate(value, Math.min(low, value), Double.isFinite(high) ? Math.max(high, value) : null);
    }

    double currentThroughput() {
        return capacity.throughput() / capacity.loadFactor();
    }

    Projection.Capacity outlook(@Nullable String nextMeasurement, Projection.@Nullable AtMaxReplicas atMaxReplicas) {
        Estimate loadFactor = loadFactor();
        Estimate throughput = loadFactor.times(currentThroughput());
        Baseline.Confidence confidence = baseline.confidence();
        Double knee = confidence == null ? null : confidence.kneeShare();
        return new Projection.Capacity(
                Rounding.round(throughput),
                Rounding.round(loadFactor),
                Rounding.round(currentThroughput()),
                // It was served at another mix, or on more servers, if it is beyond what is possible now.
                confidence == null ? null : Rounding.orNull(Math.min(confidence.demonstrated(), throughput.value())),
                knee == null ? null : Rounding.round(throughput.times(knee)),
                confidence == null ? List.of() : confidence.doubts(),
                nextMeasurement,
                atMaxReplicas);
    }

    CapacityUncertainty uncertainty() {
        return CapacityUncertainty.of(bounded() ? loadFactor() : new Estimate(1, 0, null), baseline.checks());
    }

    private static Map<String, Double> servers(Model model) {
        Named.Builder<Double> servers = new Named.Builder<>(model.resources().size());
        model.resources().forEach((name, resource) -> {
            if (resource.kind() != Resource.Kind.DELAY && Double.isFinite(resource.servers())) {
                servers.add(name, Rounding.round(resource.servers()));
            }
        });
        return servers.build();
    }
}
