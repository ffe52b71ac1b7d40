package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LayeredOverloadTest {
    /** Five services in layers under eight workloads: open ones up to a million times too heavy, and crowds of users. */
    private static Model swamped(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = Model.EMPTY;
        for (int t = 0; t < 5; t++) {
            Task task = Task.on("cpu" + t, 2 << random.nextInt(7));
            for (int w = 0; w < 8; w++) {
                Map<String, Double> calls = new LinkedHashMap<>();
                for (int callee = t + 1; callee < 5; callee += 1 + random.nextInt(3)) {
                    calls.put(callee + "." + w, random.nextDouble(0.3, 3));
                }
                task = task.with(
                        t + "." + w, Task.Entry.of(Task.Phase.of(random.nextDouble(0.001, 0.02), 0.01, calls)));
            }
            model = model.with("cpu" + t, Resource.of(Resource.Kind.QUEUE).withServers(1 << random.nextInt(4)))
                    .with("service" + t, task);
        }
        for (int w = 0; w < 8; w++) {
            Workload workload = w % 3 == 2
                    ? Workload.closed(random.nextInt(5, 20_000), 1)
                    : Workload.open(100 * Math.pow(10, random.nextDouble(5)));
            model = model.with("w" + w, workload.withCalls(random.nextInt(4) + "." + w, 1));
        }
        return model;
    }

    @Test
    void aSwampedModelOfTasksAndUsersIsAnAnswer() {
        for (int seed = 0; seed < 3; seed++) {
            Performance means = Solver.means(swamped(seed));
            assertThat(means.saturated()).isTrue();
            assertThat(means.steps()).contains("overload");
            assertThat(means.toString()).doesNotContain("NaN");
            assertThat(means.resources().values()).allMatch(resource -> resource.utilization() <= 1);
        }
    }
}
