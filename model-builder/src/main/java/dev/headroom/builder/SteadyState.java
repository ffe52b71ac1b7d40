package dev.headroom.builder;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.Optional;

/** Solves a model only where its response times can be compared with measured ones. */
final class SteadyState {
    /** Closer to saturation, a mean response time says more of how long the load lasted than of the system. */
    private static final double FULLEST = 0.92;

    private SteadyState() {}

    /** Empty where open traffic fills something, or nearly does. Users never overload a system; they wait. */
    static Optional<Performance> of(Model model) {
        Model open = model.mapWorkloads((name, workload) -> workload.intensity() instanceof Intensity.Open
                ? workload
                : workload.withIntensity(new Intensity.Open(0)));
        if (Solver.capacity(open).loadFactor() * FULLEST <= 1) {
            return Optional.empty();
        }
        return Optional.of(Solver.means(model)).filter(solved -> !solved.saturated());
    }
}
