package dev.headroom.queueing.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class LawsTest {
    @Test
    void theLawsAgreeWithASolvedModel() {
        Solution solution = Solved.analytically(
                "{resources: {disk: {servers: 2}}, workloads: {w: {users: 9, thinkTime: 3, demands: {disk: {visits: 5, serviceTime: 0.1}}}}}");
        double throughput = solution.workload("w").throughput();
        ResourceResult disk = solution.resource("disk");
        assertThat(OperationalLaws.demand(disk.utilization(), 2, throughput)).isCloseTo(0.5, within(1e-12));
        assertThat(OperationalLaws.visits(2 * disk.utilization() / 0.1, throughput))
                .isCloseTo(5, within(1e-12));
        assertThat(OperationalLaws.population(throughput, OperationalLaws.responseTime(9, throughput, 3)))
                .isCloseTo(disk.queueLength(), within(1e-12));
    }

    @Test
    void boundsGiveTheFiguresOfChapter5() {
        Intensity users = new Intensity.Closed(5, 15);
        Bounds asymptotic = Bounds.asymptotic(users, 5, 4, 3);
        Bounds balanced = Bounds.balanced(users, 5, 4, 3);
        assertThat(new double[] {
                    asymptotic.throughput().low(),
                    balanced.throughput().low(),
                    balanced.throughput().high(),
                    asymptotic.throughput().high(),
                    balanced.knee()
                })
                .containsExactly(new double[] {0.06667, 0.11628, 0.14658, 0.18519, 7.82759}, within(1e-5));
        assertThat(Bounds.asymptotic(new Intensity.Closed(1, 60), 4.6, 4.0).knee())
                .isCloseTo(14.913, within(1e-3));
    }

    @Test
    void balancedBoundsEncloseTheExactResponseTime() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 200; i++) {
            double[] demands = random.doubles(3, 0.1, 1).toArray();
            Workload workload = i % 2 == 0
                    ? Workload.open(random.nextDouble())
                    : Workload.closed(random.nextInt(1, 30), random.nextInt(5));
            Model model = Model.EMPTY;
            for (int k = 0; k < demands.length; k++) {
                model = model.with("r" + k, Resource.of(Resource.Kind.QUEUE));
                workload = workload.withDemand("r" + k, demands[k]);
            }
            Bounds.Range range = Bounds.balanced(workload.intensity(), demands).responseTime();
            assertThat(Solver.means(model.with("w", workload)).workload("w").responseTime())
                    .isBetween(range.low() - 1e-9, range.high() + 1e-9);
        }
    }

    @Test
    void theLightLoadCentralServerGivesPoochAndWarnersSystemFromItsAccounts() {
        Map<String, Double> busy = new TreeMap<>(
                Map.of("cpu", 457_000 * 0.048, "tape", 161_000 * 0.012, "disk", 178_000 * 0.1, "cards", 118_000 * 0.1));
        CentralServer system = CentralServer.fromAccounts(4, 894, 99, busy);
        assertThat(system.utilization("cpu")).isCloseTo(0.531, within(5e-4));
        assertThat(system.multiprogrammingLevel()).isCloseTo(1.858, within(5e-4));
        assertThat(Solver.means(system.model()).throughput()).isCloseTo(system.throughput(), withinPercentage(1e-8));
    }
}
