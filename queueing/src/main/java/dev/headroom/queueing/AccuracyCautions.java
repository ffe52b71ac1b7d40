package dev.headroom.queueing;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.List;

/**
 * Says where an analysed model is of a kind whose mean times can be off by over a fifth, or whose percentiles by over 30%.
 * {@code AccuracyStudy} counts how many such errors are warned of.
 */
@Internal
public final class AccuracyCautions {
    private AccuracyCautions() {}

    /** A sentence for each cause; none for a result that was simulated or is exact. */
    public static List<String> of(Model model, Performance means) {
        if (means.method() == Method.SIMULATION || means.method() == Method.GLOBAL_BALANCE || means.saturated()) {
            return List.of();
        }
        List<String> cautions = new ArrayList<>();
        if (!model.tasks().isEmpty()) {
            cautions.add(
                    "The times of services that call each other can be off by a third or more, above all where one has a single thread.");
        }
        QueueCautions queues = new QueueCautions(model, means);
        PoolCautions pools = new PoolCautions(model, means, queues);
        model.resources().forEach((name, resource) -> {
            String cause = resource.isHeld() ? pools.causeAt(name) : queues.causeAt(name);
            if (!cause.isEmpty()) {
                cautions.add("Times can be off by a third or more, because " + cause.replaceAll("\\p{Cc}", "?") + ".");
            }
        });
        return cautions;
    }
}
