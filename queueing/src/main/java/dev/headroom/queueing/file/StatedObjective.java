package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.DocumentField;
import java.util.ArrayList;
import java.util.List;

/**
 * A response time that a model file wants one workload to stay under. It changes no solution, so it is kept beside the model.
 *
 * @param statistic {@code mean}, {@code p95} or {@code p99}
 */
@Internal
public record StatedObjective(String workload, String statistic, double seconds) {

    static List<StatedObjective> of(DocumentField workload) {
        List<StatedObjective> objectives = new ArrayList<>();
        for (DocumentField bound :
                workload.get("objective").settings("mean", "p95", "p99").entries()) {
            double seconds = BoundedNumbers.seconds(bound.required(), 1);
            if (seconds <= 0) {
                bound.problem("must be above 0.");
            }
            objectives.add(new StatedObjective(workload.name(), bound.name(), seconds));
        }
        return objectives;
    }
}
