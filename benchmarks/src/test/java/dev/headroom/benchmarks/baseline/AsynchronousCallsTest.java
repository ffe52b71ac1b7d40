package dev.headroom.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Task;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsynchronousCallsTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 4, 6})
    void callsThatNobodyWaitsForAreLearnedFromTheCallGraph(int seed) {
        RandomSystem system = RandomSystem.of(RandomSystem.Family.CALL_GRAPH, seed);
        Task store = system.truth().tasks().get("store");
        for (Map.Entry<String, Task.Entry> entry : store.entries().entrySet()) {
            store = store.with(entry.getKey(), entry.getValue().withAsynchronous(true));
        }
        Model truth = system.truth().with("store", store);

        Model learned = new SimulatedWindows(system.with(truth), seed)
                .replayInto(ModelBuilder.FACTORY.resume("study", null), 90)
                .get(89)
                .baseline()
                .model()
                .mapWorkloads((name, workload) ->
                        workload.withIntensity(truth.workload(name).intensity()));

        assertThat(learned.tasks().get("store").entries().values()).isNotEmpty().allMatch(Task.Entry::asynchronous);
        assertThat(learned.tasks().get("orders").entries().values()).noneMatch(Task.Entry::asynchronous);
        assertThat(Solver.capacity(learned).throughput())
                .isCloseTo(Solver.capacity(truth).throughput(), withinPercentage(10));
        truth.workloads()
                .keySet()
                .forEach(name -> assertThat(Solver.means(learned).workload(name).responseTime())
                        .isCloseTo(Solver.means(truth).workload(name).responseTime(), withinPercentage(20)));
    }
}
