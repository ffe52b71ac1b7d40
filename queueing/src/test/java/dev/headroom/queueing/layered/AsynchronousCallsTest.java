package dev.headroom.queueing.layered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsynchronousCallsTest {
    private static Model orders(String load) {
        return Solved.model("""
                resources: {web: {}, worker: {}}
                workloads: {order: {%s, calls: {place: 1}}}
                tasks:
                  shop: {processor: web, threads: 50, entries: {place: {demand: 10ms, calls: {send: 1}}}}
                  mailer: {processor: worker, threads: 2, entries: {send: {demand: 5ms, delay: 95ms, asynchronous: true}}}
                """.formatted(load));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 5", "arrivalRate: 16", "users: 12, thinkTime: 1"})
    void theCallerWaitsForNoneOfTheWorkThatItSends(String load) {
        Solution analysed = Solver.analytically(orders(load));
        Solution simulated = Solver.solve(orders(load), Method.SIMULATION);

        assertThat(analysed.performance().workload("order").responseTime())
                .isLessThan(0.013)
                .isCloseTo(simulated.performance().workload("order").responseTime(), withinPercentage(5));
        assertThat(analysed.percentilesOf("order").p95())
                .isCloseTo(simulated.percentilesOf("order").p95(), withinPercentage(25));
        assertThat(analysed.performance().resource("mailer").utilization())
                .isCloseTo(simulated.performance().resource("mailer").utilization(), withinPercentage(5));
    }

    @Test
    void theReceiverStillLimitsCapacity() {
        Solution light = Solver.analytically(orders("arrivalRate: 5"));
        assertThat(light.capacity().bottleneck()).contains("mailer");
        assertThat(light.capacity().throughput()).isCloseTo(20, withinPercentage(2));
        assertThat(Solver.analytically(orders("arrivalRate: 25")).saturated()).isTrue();
    }

    @Test
    void usersWhoSendMoreThanTheReceiverTakesAreNotToldThatAllIsWell() {
        Solution flooded = Solver.analytically(orders("users: 40, thinkTime: 1"));
        assertThat(flooded.performance().resource("mailer").utilization()).isGreaterThan(0.98);
        assertThat(flooded.capacity().loadFactor()).isLessThanOrEqualTo(1.01);
    }

    @Test
    void aFileKeepsIt() {
        Model model = orders("arrivalRate: 5");
        assertThat(ModelFile.parse("copy", ModelFile.yaml(model))).isEqualTo(model);
    }
}
