package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pool whose holders share its slots or its queues with requests of another kind, against the simulator. */
class PoolBesideOthersTest {
    private static final Simulation SIMULATION = new Simulation(1, 1_000_000);

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 2", "3, 2"})
    void aLongVisitInOrderHoldsUpNoMoreHoldersThanThereAreSlots(int slots, int servers) {
        Model model = Solved.model("""
                resources: {disk: {scheduling: fcfs, servers: %d}, net: {kind: delay}, pool: {kind: pool, size: %d}}
                workloads:
                  buy: {arrivalRate: %d, holding: {pool: {disk: 10ms, net: 20ms}}}
                  scan: {arrivalRate: %d, demands: {disk: 0.5}}
                """.formatted(servers, slots, 30 * slots, servers));
        Model full = model.atLoad(Solved.analytically(model).capacity().loadFactor());
        Model crowded = full.with("buy", full.workload("buy").withIntensity(new Intensity.Closed(300, 0)));

        assertThat(full.arrivalRates()[0])
                .isCloseTo(SIMULATION.solve(crowded).workload("buy").throughput(), withinPercentage(12));
    }

    @Test
    void openRequestsMeetOnlyAsManyHoldersAsTheUsersBring() {
        assertClose("""
                resources: {cpu: {}, threads: {kind: pool, size: 7}}
                workloads:
                  buy: {users: 10, thinkTime: 0.3, holding: {threads: {cpu: 30ms}}}
                  probe: {arrivalRate: 12, demands: {cpu: 6ms}}
                """, 8, 25);
    }

    @Test
    void urgentUsersWhoKeepAPoolFullDoNotShutOthersOutOfIt() {
        Model model = Solved.model("""
                resources: {cpu: {scheduling: priority}, disk: {servers: 2}, pool: {kind: pool, size: 10}}
                workloads:
                  batch: {users: 2, thinkTime: 0.1, holding: {pool: {cpu: 50ms, disk: 0.2}}}
                  online: {users: 60, thinkTime: 1, priority: 1, holding: {pool: {cpu: 50ms, disk: 90ms}}}
                """);

        // Urgent work takes over nine tenths of the processor, where the analysis is rough and says so.
        assertThat(Solved.analytically(model).workload("batch").throughput())
                .isCloseTo(SIMULATION.solve(model).workload("batch").throughput(), withinPercentage(45));
    }

    @Test
    void anUrgentArrivalStillWaitsForTheUserWhoHoldsALock() {
        Model model = Solved.model("""
                resources: {net: {kind: delay}, pool: {kind: pool, size: 1, scheduling: priority}}
                workloads:
                  batch: {users: 20, thinkTime: 0.2, holding: {pool: {net: 0.1}}}
                  online: {arrivalRate: 0.5, priority: 1, holding: {pool: {net: 0.1}}}
                """);

        assertThat(Solved.analytically(model).workload("online").responseTime())
                .isCloseTo(SIMULATION.solve(model).workload("online").responseTime(), withinPercentage(15));
    }
}
