package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;

class ReplicaWaitsTest {
    @Test
    void evenReplicasAreSeparateQueues() {
        Model model = model("servers: 8, serversPerReplica: 2", 64);

        // M/M/2 at 80% busy.
        assertThat(responseTime(model)).isCloseTo(0.1 / (1 - 0.64), within(1e-9));
        assertThat(Solver.solve(model).capacity().throughput()).isCloseTo(80, within(1e-9));
    }

    @Test
    void aHotReplicaFillsFirstAndSlowsItsOwnShare() {
        Model model = model("servers: 4, serversPerReplica: 1, imbalance: 2", 15);

        Solution solution = Solver.solve(model);

        assertThat(solution.capacity().throughput()).isCloseTo(20, within(1e-9));
        assertThat(solution.performance().resource("cpu").utilization()).isCloseTo(0.75, within(1e-9));
        assertThat(responseTime(model)).isCloseTo(0.5 * 0.1 / 0.25 + 0.5 * 0.1 / 0.75, within(1e-9));
    }

    @Test
    void aQuotaRunsAtFullSpeedUntilItIsSpent() {
        Model quota = model("servers: 0.5, quotaPeriod: 1s", 0.01);

        assertThat(responseTime(quota)).isCloseTo(0.1, within(1e-3));
        assertThat(responseTime(model("servers: 0.5", 0.01))).isCloseTo(0.2, within(1e-3));
        assertThat(Solver.solve(quota).capacity().throughput()).isCloseTo(5, within(1e-9));
        assertThat(responseTime(quota.atLoad(495))).isGreaterThan(10);
    }

    @Test
    void anOverheadLevelsOffOrTurns() {
        Model levelled = model("overhead: 1, overheadUntil: 0.5", 5);
        Model turned = model("overhead: 1, overheadUntil: 0.5, overheadBeyond: -1", 2);

        assertThat(Solver.solve(levelled).performance().resource("cpu").utilization())
                .isCloseTo(0.75, within(1e-9));
        assertThat(Solver.solve(levelled).capacity().throughput()).isCloseTo(10 / 1.5, within(1e-9));
        assertThat(Solver.solve(turned).performance().resource("cpu").utilization())
                .isCloseTo(0.25, within(1e-9));
        assertThat(Solver.solve(turned).capacity().throughput()).isCloseTo(10, within(1e-9));
        assertThat(ModelFile.parse("again", ModelFile.yaml(turned))).isEqualTo(turned);
    }

    @Test
    void termsThatMakeNoSenseAreRefused() {
        assertThatThrownBy(() -> model("imbalance: 2", 1)).hasMessageContaining("needs serversPerReplica");
        assertThatThrownBy(() -> model("overheadUntil: 0.5, overheadBeyond: -2", 1))
                .hasMessageContaining("zero or negative");
        assertThatThrownBy(() -> model("speedup: [1, 2], serversPerReplica: 1", 1))
                .hasMessageContaining("cannot go with a speedup");
    }

    private static Model model(String cpu, double rate) {
        return ModelFile.parse(
                "model",
                "{resources: {cpu: {" + cpu + "}}, workloads: {all: {arrivalRate: " + rate
                        + ", demands: {cpu: 0.1}}}}");
    }

    private static double responseTime(Model model) {
        return Solver.means(model).workload("all").responseTime();
    }
}
