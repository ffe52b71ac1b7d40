package dev.headroom.queueing.mva;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.model.Resource;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class SeparableSolversTest {
    private static final MathContext DIGITS = new MathContext(30);

    private static ServiceRates servers(double count) {
        return ServiceRates.of(Resource.of(Resource.Kind.QUEUE).withServers(count));
    }

    @Test
    void thousandsOfUsersOnManyServersMatchAConvolutionInThirtyDigits() {
        int users = 2400;
        double[] demands = {0.05, 0.11, 0.013};
        int[] servers = {64, 128, 16};
        BigDecimal[] constants = new BigDecimal[users + 1];
        constants[0] = BigDecimal.ONE;
        for (int n = 1; n <= users; n++) {
            constants[n] = constants[n - 1].multiply(BigDecimal.valueOf(2.0 / n), DIGITS);
        }
        for (int k = 0; k < demands.length; k++) {
            constants = convolve(constants, demands[k], servers[k]);
        }
        ServiceRates[] rates =
                Arrays.stream(servers).mapToObj(SeparableSolversTest::servers).toArray(ServiceRates[]::new);
        ClosedNetwork network =
                new ClosedNetwork(new double[] {users}, new double[] {2}, new double[][] {demands}, rates);
        assertThat(SeparableSolvers.EXACT.solve(network).throughput(0))
                .isCloseTo(constants[users - 1].divide(constants[users], DIGITS).doubleValue(), withinPercentage(1e-8));
    }

    private static BigDecimal[] convolve(BigDecimal[] before, double demand, int servers) {
        BigDecimal[] factors = new BigDecimal[servers + 1];
        factors[0] = BigDecimal.ONE;
        for (int j = 1; j <= servers; j++) {
            factors[j] = factors[j - 1].multiply(BigDecimal.valueOf(demand / j), DIGITS);
        }
        BigDecimal[] after = new BigDecimal[before.length];
        BigDecimal allBusy = BigDecimal.ZERO;
        for (int n = 0; n < before.length; n++) {
            if (n >= servers) {
                allBusy = allBusy.multiply(BigDecimal.valueOf(demand / servers))
                        .add(factors[servers].multiply(before[n - servers]), DIGITS);
            }
            after[n] = allBusy;
            for (int j = 0; j < servers && j <= n; j++) {
                after[n] = after[n].add(factors[j].multiply(before[n - j], DIGITS), DIGITS);
            }
        }
        return after;
    }

    @Test
    void splittingAClassInTwoChangesNothing() {
        double[] demands = {0.5, 0.9, 0.02};
        ServiceRates[] rates = {servers(32), servers(50), servers(1)};
        ClosedNetwork.Means one = SeparableSolvers.EXACT.solve(
                new ClosedNetwork(new double[] {140}, new double[] {1}, new double[][] {demands}, rates));
        ClosedNetwork.Means two = SeparableSolvers.EXACT.solve(new ClosedNetwork(
                new double[] {100, 40}, new double[] {1, 1}, new double[][] {demands, demands}, rates));
        assertThat(two.throughput(0) + two.throughput(1)).isCloseTo(one.throughput(0), withinPercentage(1e-8));
        for (int k = 0; k < rates.length; k++) {
            assertThat(two.stretch(1, k)).isCloseTo(one.stretch(0, k), withinPercentage(1e-8));
        }
    }

    @Test
    void anOpenLoadIsConcealedExactly() {
        // Very many users who think for very long are an open load.
        ServiceRates cpu = servers(4);
        ClosedNetwork.Means concealed = SeparableSolvers.EXACT.solve(new ClosedNetwork(
                new double[] {5}, new double[] {1}, new double[][] {{0.5}}, new ServiceRates[] {cpu.beside(2, 6)}));
        ClosedNetwork.Means explicit = SeparableSolvers.EXACT.solve(new ClosedNetwork(
                new double[] {5, 20_000}, new double[] {1, 10_000}, new double[][] {{0.5}, {1}}, new ServiceRates[] {cpu
                }));
        assertThat(concealed.throughput(0)).isCloseTo(explicit.throughput(0), withinPercentage(0.05));
        assertThat(concealed.outsideStretch(0)).isCloseTo(explicit.stretch(1, 0), withinPercentage(0.05));
    }

    @Test
    void fractionalUsersLieBetweenTheWholeOnes() {
        double[] throughput = DoubleStream.of(2, 2.25, 3)
                .map(users -> SeparableSolvers.EXACT
                        .solve(new ClosedNetwork(
                                new double[] {users}, new double[] {1}, new double[][] {{1, 2}}, new ServiceRates[] {
                                    servers(1), servers(1)
                                }))
                        .throughput(0))
                .toArray();
        assertThat(throughput[1]).isCloseTo(0.75 * throughput[0] + 0.25 * throughput[2], withinPercentage(1e-9));
    }

    @Test
    void thousandsOfServersAreGroupedWithoutLosingCapacityOrSpeed() {
        ServiceRates[] rates = {servers(4000).beside(0, 9001)};
        assertThat(new SingleClassMva(1, new double[] {1}, rates, 9000).throughput(9000))
                .isCloseTo(4000, withinPercentage(0.01));
        assertThat(new SingleClassMva(1, new double[] {1}, rates, 9000).throughput(6000))
                .isCloseTo(3000, withinPercentage(0.01));
    }

    @Test
    void linearizerIsFarCloserThanSchweitzer() {
        double linearizer = worstError(SeparableSolvers.LINEARIZER, 1);
        assertThat(linearizer).isLessThan(0.01).isLessThan(worstError(SeparableSolvers.SCHWEITZER, 1) / 4);
        assertThat(worstError(SeparableSolvers.LINEARIZER, 8)).isLessThan(0.02);
    }

    @Test
    void aCrowdedNetworkSettlesOnSchweitzersEquations() {
        SplittableRandom random = new SplittableRandom(2);
        double[] users = {3, 40, 900};
        double[][] demands = new double[users.length][];
        Arrays.setAll(demands, c -> random.doubles(30, 0.1, 1).toArray());
        ServiceRates[] rates = new ServiceRates[30];
        Arrays.fill(rates, servers(1));
        ClosedNetwork.Means means =
                SeparableSolvers.SCHWEITZER.solve(new ClosedNetwork(users, new double[3], demands, rates));
        assertThat(means.converged()).isTrue();
        for (int k = 0; k < rates.length; k++) {
            double found = 0;
            for (int c = 0; c < users.length; c++) {
                double queue = means.throughput(c) * demands[c][k] * means.stretch(c, k);
                found += c == 0 ? queue * (users[c] - 1) / users[c] : queue;
            }
            assertThat(means.stretch(0, k)).isCloseTo(1 + found, withinPercentage(1e-5));
        }
    }

    private static double worstError(SeparableSolvers core, int mostServers) {
        SplittableRandom random = new SplittableRandom(1);
        double worst = 0;
        for (int i = 0; i < 40; i++) {
            double[][] demands = new double[3][];
            Arrays.setAll(demands, c -> random.doubles(4, 0.1, 1).toArray());
            ServiceRates[] rates = random.ints(4, 1, mostServers + 1)
                    .mapToObj(SeparableSolversTest::servers)
                    .toArray(ServiceRates[]::new);
            ClosedNetwork network = new ClosedNetwork(
                    random.ints(3, 1, 12).asDoubleStream().toArray(),
                    random.doubles(3, 0, 8).toArray(),
                    demands,
                    rates);
            ClosedNetwork.Means exact = SeparableSolvers.EXACT.solve(network);
            ClosedNetwork.Means approximate = core.solve(network);
            for (int c = 0; c < 3; c++) {
                worst = Math.max(worst, Math.abs(approximate.throughput(c) / exact.throughput(c) - 1));
            }
        }
        return worst;
    }
}
