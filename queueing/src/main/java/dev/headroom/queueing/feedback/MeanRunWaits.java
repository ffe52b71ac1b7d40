package dev.headroom.queueing.feedback;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The mean waits in a {@link FeedbackQueue}.
 *
 * <p>A run's first visit waits for the requests that it finds. A later one waits for the visits that those have come to by then, and for those of
 * the runs that began during its earlier stays. These equations are linear and exact. In them the wait at each place in a run is a common part,
 * plus a multiple of the length of the run's own visits. Far into a run both change slowly, so they are solved for ever wider bands of places.
 */
final class MeanRunWaits {
    private static final double BAND_RATIO = 1.2;

    private final FeedbackQueue queue;
    private final List<Band> bands = new ArrayList<>();

    /** The places in a run from {@code first} to before {@code end}. */
    private record Band(int first, int end) {}

    /** Something that goes by the place in a run. It is summed twice over, so that its sum for two bands takes four lookups. */
    private static final class ByPlace {
        private final double[] sums;

        ByPlace(double[] values) {
            sums = new double[2 * values.length + 2];
            double sum = 0;
            for (int i = 0; i + 2 < sums.length; i++) {
                sum += i < values.length ? values[i] : 0;
                sums[i + 2] = sums[i + 1] + sum;
            }
        }

        /** For the runs that began while a request was in an earlier band, as it meets them now. */
        double begun(Band now, Band then) {
            return over(now, -then.first) - over(now, -then.end);
        }

        /** For the runs that a request found in some band when it came, as it meets them now. */
        double found(Band now, Band then) {
            return over(now, then.end) - over(now, then.first);
        }

        private double over(Band band, int shift) {
            return sums[Math.max(0, band.end + shift)] - sums[Math.max(0, band.first + shift)];
        }
    }

    MeanRunWaits(FeedbackQueue queue) {
        this.queue = queue;
        for (int first = 0; first < queue.places; first = bands.get(bands.size() - 1).end) {
            bands.add(new Band(first, Math.min(queue.places, Math.max(first + 1, (int) (first * BAND_RATIO)))));
        }
    }

    /** The seconds that a visit waits. */
    double[] byKind() {
        double[] load = new double[queue.places];
        double[] loadTimesLength = new double[queue.places];
        double[] waits = new double[queue.kinds.size()];
        for (int i = 0; i < waits.length; i++) {
            for (int place = 0; place < queue.places; place++) {
                double part = queue.loads[i] * queue.shares[i][place];
                load[place] += part;
                loadTimesLength[place] += part * queue.kinds.get(i).seconds();
            }
        }
        RealMatrix begun = matrix(new ByPlace(load)::begun);
        RealMatrix found = matrix(new ByPlace(load)::found);
        RealMatrix foundLengths = matrix(new ByPlace(loadTimesLength)::found);
        RealVector ones = new ArrayRealVector(bands.size(), 1.0);
        RealVector perOwnSecond = solve(begun, begun.operate(ones));
        // Of the request that is found in service, a first visit waits for the rest, and a later one for a whole visit.
        RealVector inService = foundLengths.operate(ones);
        inService.setEntry(0, queue.utilization * queue.rest);
        RealVector common = solve(begun.add(found), inService.add(foundLengths.operate(perOwnSecond)));
        for (int i = 0; i < waits.length; i++) {
            for (int b = 0; b < bands.size(); b++) {
                double wait = common.getEntry(b) + queue.kinds.get(i).seconds() * perOwnSecond.getEntry(b);
                for (int place = bands.get(b).first; place < bands.get(b).end; place++) {
                    waits[i] += queue.shares[i][place] * wait;
                }
            }
        }
        return waits;
    }

    /** Each row is the mean over the places of its band. */
    private RealMatrix matrix(ToDoubleBiFunction<Band, Band> sum) {
        RealMatrix matrix = new Array2DRowRealMatrix(bands.size(), bands.size());
        for (int row = 0; row < bands.size(); row++) {
            Band now = bands.get(row);
            for (int column = 0; column < bands.size(); column++) {
                matrix.setEntry(row, column, sum.applyAsDouble(now, bands.get(column)) / (now.end - now.first));
            }
        }
        return matrix;
    }

    /** The x that equals {@code feedback} times x, plus {@code direct}. */
    private static RealVector solve(RealMatrix feedback, RealVector direct) {
        RealMatrix equations =
                MatrixUtils.createRealIdentityMatrix(direct.getDimension()).subtract(feedback);
        return new LUDecomposition(equations).getSolver().solve(direct);
    }
}
