package dev.headroom.queueing.mva;

/** Sums in four strands, since in one each addition waits for the last. */
final class UnrolledSums {
    private UnrolledSums() {}

    static double of(double[] values) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = 0;
        for (; k + 3 < values.length; k += 4) {
            first += values[k];
            second += values[k + 1];
            third += values[k + 2];
            fourth += values[k + 3];
        }
        for (; k < values.length; k++) {
            first += values[k];
        }
        return first + second + (third + fourth);
    }
}
