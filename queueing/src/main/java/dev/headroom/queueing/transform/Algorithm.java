package dev.headroom.queueing.transform;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.Optional;

/**
 * One method's way from a model to its means. The solver validates the model first and holds back open load that
 * would overload it; capacity, the bottleneck and percentiles are added afterwards.
 */
public interface Algorithm {
    /** Why this model is beyond the method, as a clause such as "it has no locks"; empty if it is not. Must be quick. */
    Optional<String> refusal(Model model);

    /** A rough count of the nanoseconds that solving takes, from the model's size alone. */
    double cost(Model model);

    Performance solve(Model model);
}
