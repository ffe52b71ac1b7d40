package dev.headroom.builder.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegressionTest {
    @Test
    void noOtherNonNegativeSolutionFitsBetter() {
        Random random = new Random(5);
        Regression.Prior vague = new Regression.Prior(new double[6], Statistics.filled(6, 1e6));
        for (int trial = 0; trial < 200; trial++) {
            double[][] rows =
                    Stream.generate(() -> random.doubles(6).toArray()).limit(9).toArray(double[][]::new);
            double[] values = random.doubles(9, -0.5, 1).toArray();
            NormalEquations equations = new NormalEquations(6);
            equations.add(rows, values, Statistics.filled(rows.length, 1));
            double[] solution = equations.posterior(1, vague).solveNonNegative();
            for (int j = 0; j < 6; j++) {
                double slope = 0;
                for (int i = 0; i < 9; i++) {
                    slope += rows[i][j] * (Statistics.dot(rows[i], solution) - values[i]);
                }
                // The Karush-Kuhn-Tucker conditions.
                assertThat(solution[j]).isNotNegative();
                assertThat(slope).isGreaterThan(-1e-8);
                assertThat(slope * solution[j]).isCloseTo(0, within(1e-8));
            }
        }
    }

    @Test
    void equalColumnsWithoutAPriorStillExplainTheValues() {
        NormalEquations equations = new NormalEquations(2);
        equations.add(new double[][] {{2, 2}}, new double[] {6}, new double[] {1});

        assertThat(Statistics.sum(equations.solveNonNegative())).isCloseTo(3, within(1e-6));
        assertThat(equations.inverse()[0][0]).isFinite().isGreaterThan(1e9);
    }

    @Test
    void studentsBoundsMatchThePrintedTables() {
        assertThat(Statistics.t90(0)).isCloseTo(2.9200, within(2e-4));
        assertThat(Statistics.t90(3)).isCloseTo(2.3534, within(2e-4));
        assertThat(Statistics.t90(30)).isCloseTo(1.6973, within(2e-4));
        assertThat(Statistics.t90(Double.POSITIVE_INFINITY)).isEqualTo(Statistics.Z90);
    }

    @Test
    void quantilesAgreeWithSorting() {
        Random random = new Random(6);
        for (int size = 1; size < 60; size++) {
            double[] values = random.ints(size, 0, 9).asDoubleStream().toArray();
            double share = random.nextDouble();
            double[] sorted = Arrays.stream(values).sorted().toArray();
            assertThat(Statistics.quantile(values, share)).isEqualTo(sorted[(int) Math.round(share * (size - 1))]);
        }
    }

    @Test
    void erlangsWaitMatchesTheClosedForms() {
        assertThat(Erlang.waiting(1, 0.8)).isCloseTo(4, within(1e-12));
        assertThat(Erlang.waiting(2, 0.8)).isCloseTo(0.64 / 0.36, within(1e-12));
        assertThat(Erlang.busyAt(1, 3)).isCloseTo(0.75, within(1e-6));
    }
}
