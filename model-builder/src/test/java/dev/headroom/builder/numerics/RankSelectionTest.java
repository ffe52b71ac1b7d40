package dev.headroom.builder.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RankSelectionTest {
    private static final double[] FEW = {Double.NEGATIVE_INFINITY, -1, 0, 2.5, Double.POSITIVE_INFINITY};

    @Test
    void everyRankIsThatOfASortedCopyWhateverTheTiesAndInfinities() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 300; trial++) {
            double tied = random.nextInt(3) / 2.0;
            double[] values = new double[random.nextInt(1, 40)];
            Arrays.setAll(
                    values, i -> random.nextDouble() < tied ? FEW[random.nextInt(FEW.length)] : random.nextDouble());
            double[] sorted = values.clone();
            Arrays.sort(sorted);

            for (int rank = 0; rank < values.length; rank++) {
                assertThat(RankSelection.at(values.clone(), values.length, rank))
                        .as("rank %d of %s", rank, Arrays.toString(values))
                        .isEqualTo(sorted[rank]);
            }
        }
    }
}
