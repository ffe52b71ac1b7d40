package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Capacity.Limit;
import dev.headroom.queueing.solution.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

class CapacityTest {
    private static final Model POOLED = Solved.model("""
            resources: {cpu: {servers: 2}, net: {kind: delay}, pool: {kind: pool, size: 2}}
            workloads: {web: {arrivalRate: 10, holding: {pool: {cpu: 10ms, net: 90ms}}}}
            """);

    @Test
    void resourcesFillInTheOrderOfTheirLimitsNotOfTheirUtilizations() {
        Solution solution = Solved.analytically("""
                resources: {busy: {background: 0.6}, growing: {}, costlier: {overhead: 1}}
                workloads: {web: {arrivalRate: 10, demands: {busy: 5ms, growing: 25ms, costlier: 10ms}}}
                """);
        assertThat(solution.capacity().limits())
                .containsExactly(Limit.of("growing", 4), Limit.of("costlier", 5), Limit.of("busy", 8));
        assertThat(solution.capacity().throughput()).isEqualTo(40);
    }

    @Test
    void aPoolIsTheBottleneckWhileAllBeneathItHasRoom() {
        Capacity capacity = Solver.capacity(POOLED);
        assertThat(capacity.bottleneck()).contains("pool");
        assertThat(capacity.throughput()).isCloseTo(20, withinPercentage(1e-4));
    }

    @Test
    void aFullPoolThatWaitsOnASaturatedQueueIsNotToBlame() {
        Capacity capacity = Solver.capacity(ModelFile.change(POOLED, List.of("resources.pool.size=25")));
        assertThat(capacity.bottleneck()).contains("cpu");
        assertThat(capacity.limits().get(1).waitsOn()).isEqualTo("cpu");
        assertThat(capacity.throughput()).isBetween(180.0, 200.0);
    }

    @Test
    void aLockIsToBlameRatherThanThePoolAroundIt() {
        Capacity capacity = Solver.capacity(Solved.model("""
                resources: {net: {kind: delay}, threads: {kind: pool, size: 200}, row: {kind: lock}}
                workloads: {web: {arrivalRate: 10, holding: {threads: {net: 50ms, row: {net: 20ms}}}}}
                """));
        assertThat(capacity.bottleneck()).contains("row");
        assertThat(capacity.throughput()).isCloseTo(50, withinPercentage(0.01));
    }

    @Test
    void aLockIsHeldLongerAsOthersLoadItsProcessor() {
        // At rate x the lock is held for 0.01 / (1 - 0.03 x) + 0.05 seconds; that is 1 / x at the smaller root.
        Capacity capacity = Solver.capacity(Solved.model("""
                resources: {cpu: {}, net: {kind: delay}, row: {kind: lock}}
                workloads: {web: {arrivalRate: 1, demands: {cpu: 30ms}, holding: {row: {cpu: 10ms, net: 50ms}}}}
                """));
        assertThat(capacity.throughput())
                .isCloseTo((0.09 - Math.sqrt(0.09 * 0.09 - 0.006)) / 0.003, withinPercentage(1e-4));
    }

    @Test
    void overloadLeavesOtherWorkloadsTheirAnswers() {
        Solution solution = Solved.analytically("""
                resources: {cpu: {}, disk: {}}
                workloads:
                  heavy: {arrivalRate: 20, demands: {cpu: 10ms, disk: 100ms}}
                  light: {arrivalRate: 40, demands: {cpu: 10ms}}
                """);
        assertThat(solution.saturated()).isTrue();
        assertThat(solution.capacity().loadFactor()).isEqualTo(0.5);
        assertThat(solution.workload("heavy").throughput()).isCloseTo(10, withinPercentage(0.01));
        assertThat(solution.percentilesOf("heavy").p95()).isInfinite();
        assertThat(solution.resource("disk").utilization()).isEqualTo(1);
        assertThat(solution.workload("light").responseTime()).isCloseTo(0.02, withinPercentage(0.01));
    }

    @Test
    void overloadFallsOnTheLowestPriority() {
        Solution solution = Solved.analytically("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  urgent: {arrivalRate: 5, priority: 1, demands: {cpu: 0.1}}
                  bulk: {arrivalRate: 9, demands: {cpu: 0.1}}
                """);
        assertThat(solution.workload("urgent").responseTime()).isCloseTo(0.2, withinPercentage(0.01));
        assertThat(solution.workload("bulk").throughput()).isCloseTo(5, withinPercentage(0.01));
        assertThat(solution.workload("bulk").responseTime()).isInfinite();
    }

    @Test
    void aLoadOfExactlyTheCapacityIsSaturated() {
        assertThat(Solved.analytically(POOLED.atLoad(2)).saturated()).isTrue();
    }

    @Test
    void delaysAloneAndNoTrafficHaveNoBottleneck() {
        Solution idle = Solved.analytically(POOLED.atLoad(0));
        assertThat(idle.bottleneck()).isEmpty();
        assertThat(idle.workload("web").responseTime()).isCloseTo(0.1, withinPercentage(1e-6));
        Solution delayed = Solved.analytically(
                "{resources: {net: {kind: delay}}, workloads: {web: {arrivalRate: 5, demands: {net: 1}}}}");
        assertThat(delayed.capacity().throughput()).isInfinite();
    }
}
