package dev.headroom.queueing.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistributionTest {
    @Test
    void oneServerInOrderHasExponentialPercentiles() {
        Model model = Solved.model(
                "{resources: {q: {scheduling: fcfs}}, workloads: {w: {arrivalRate: 0.75, demands: {q: 1}}}}");
        for (double fraction : new double[] {0.5, 0.95, 0.999}) {
            assertThat(Solver.percentile(model, Solver.means(model), "w", fraction))
                    .isCloseTo(-4 * Math.log(1 - fraction), withinPercentage(1e-4));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 1, 7, 300, 5000})
    void theGammaQuantileInvertsItsDistribution(double shape) {
        for (double fraction : new double[] {0.05, 0.5, 0.95, 0.999}) {
            assertThat(GammaDistribution.fractionWithin(shape, GammaDistribution.quantile(shape, fraction)))
                    .isCloseTo(fraction, withinPercentage(1e-6));
        }
    }

    @Test
    void aMixtureOfConstantsHasItsPercentilesAtThem() {
        TimeDistribution time = new TimeDistribution(List.of(
                new TimeDistribution.Part(0.2, Moments.NONE),
                new TimeDistribution.Part(0.7, Moments.constant(1)),
                new TimeDistribution.Part(0.1, Moments.constant(50))));
        assertThat(time.percentile(0.1)).isZero();
        assertThat(time.percentile(0.5)).isCloseTo(1, withinPercentage(1e-8));
        assertThat(time.percentile(0.95)).isCloseTo(50, withinPercentage(1e-8));
    }

    @Test
    void aConstantDelayShiftsThePercentiles() {
        Solution solution = Solved.analytically("""
                resources: {q: {}, net: {kind: delay}}
                workloads: {w: {arrivalRate: 0, demands: {q: 1, net: {serviceTime: 10, variance: 0}}}}
                """);
        assertThat(solution.percentilesOf("w").p95()).isCloseTo(10 - Math.log(0.05), withinPercentage(1e-4));
    }

    @Test
    void aSharedServerHasALongerTailThanOneInOrder() {
        // In heavy traffic it is a product of two exponentials, whose 99th percentile is 8.3 times the mean.
        Solution solution =
                Solved.analytically("{resources: {q: {}}, workloads: {w: {arrivalRate: 0.999, demands: {q: 1}}}}");
        assertThat(solution.percentilesOf("w").p99()).isCloseTo(8300, withinPercentage(10));
    }

    @Test
    void aGeometricNumberOfExponentialsIsExponential() {
        assertThat(TimeDistribution.of(Moments.gamma(1, 1).repeated(0.5)).percentile(0.9))
                .isCloseTo(2 * Math.log(10), withinPercentage(1e-6));
    }

    @Test
    void aMixtureHasThePercentileOfItsWeightedParts() {
        TimeDistribution mixture = new TimeDistribution(List.of(
                new TimeDistribution.Part(0.9, Moments.constant(1)),
                new TimeDistribution.Part(0.1, Moments.gamma(100, 1))));
        assertThat(mixture.percentile(0.95)).isCloseTo(100 * Math.log(2), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "demands: {cpu: {visits: 3, serviceTime: 0.2}}",
                "demands: {cpu: 0.4}, holding: {lock: {cpu: 0.25}}",
                "demands: {cpu: 0.55}, holding: {lock: {cpu: 0.02}}"
            })
    void aRequestThatMeetsOneCrowdTwiceHasTheSimulatorsRatioOfTailToMean(String work) {
        Model model = Solved.model(
                "{resources: {cpu: {}, lock: {kind: lock}}, workloads: {w: {arrivalRate: 1, %s}}}".formatted(work));
        Solution solution = Solved.analytically(model);
        WorkloadResult simulated = new Simulation(1, 1_500_000).solve(model).workload("w");
        assertThat(solution.percentilesOf("w").p99() / solution.workload("w").responseTime())
                .isCloseTo(simulated.sampled().percentiles().p99() / simulated.responseTime(), withinPercentage(15));
    }

    @Test
    void aTimePlusItselfIsTwiceThatTime() {
        Moments time = Moments.gamma(1, 1);
        assertThat(TimeDistribution.of(time.plus(time, 1)).percentile(0.9))
                .isCloseTo(2 * Math.log(10), withinPercentage(1e-6));
    }

    @Test
    void aDeviceBehindAPathHasTheTailOfOneThatServesInOrder() {
        Solution solution = Solver.analytically(Solved.model("""
                resources: {link: {kind: path}, disk: {attachment: {through: link, transferShare: 0.2}}}
                workloads: {w: {arrivalRate: 0.75, demands: {disk: 1}}}
                """));
        assertThat(solution.percentilesOf("w").p99()).isCloseTo(4 * Math.log(100), withinPercentage(0.01));
    }
}
