package dev.headroom.builder.response;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.ResponseTimeCalibration;
import dev.headroom.builder.model.ResponseTimeCalibration.Terms;
import dev.headroom.builder.model.SteadyState;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.queueing.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Gives each workload's plain delay the variability that brings the model's 95th percentile nearest the histogram's. */
public final class TailLatencyFit {
    /** Exponential first: the others must do clearly better. */
    private static final double[] VARIABILITIES = {1, 0, 0.3, 3, 10};

    private TailLatencyFit() {}

    public static FittedSystem match(FittedSystem fit, WindowHistory history) {
        List<String> names = fit.structure().workloads();
        double[] measured =
                names.stream().mapToDouble(name -> ratio(name, history)).toArray();
        if (Statistics.count(measured) == 0) {
            return fit;
        }
        double[] chosen = Statistics.filled(names.size(), 1);
        double[] least = Statistics.filled(names.size(), Double.POSITIVE_INFINITY);
        for (double variability : VARIABILITIES) {
            SteadyState state = SteadyState.of(with(fit, Statistics.filled(names.size(), variability)), fit.usual())
                    .orElse(null);
            for (int c = 0; c < names.size() && state != null; c++) {
                if (measured[c] > 0 && fit.calibration().workloads().get(c).delay() > 0) {
                    double ratio = Solver.percentile(state.model(), state.solved(), names.get(c), 0.95)
                            / state.responseTime(names.get(c));
                    double error = Math.abs(Math.log(ratio / measured[c]))
                            - (variability == 1 ? Thresholds.TAIL_IMPROVEMENT : 0);
                    if (error < least[c]) {
                        chosen[c] = variability;
                        least[c] = error;
                    }
                }
            }
        }
        return with(fit, chosen);
    }

    /** The usual ratio of the 95th percentile to the mean. */
    private static double ratio(String workload, WindowHistory history) {
        double[] tail = history.get(Measure.P95.of(workload));
        double[] mean = history.get(Measure.RESPONSE_TIME.of(workload));
        return Statistics.median(IntStream.range(0, tail.length)
                .mapToDouble(i -> tail[i] / mean[i])
                .toArray());
    }

    private static FittedSystem with(FittedSystem fit, double[] variability) {
        ResponseTimeCalibration old = fit.calibration();
        List<Terms> terms = new ArrayList<>();
        for (Terms t : old.workloads()) {
            terms.add(new Terms(t.delay(), variability[terms.size()], t.queueing(), t.awaited()));
        }
        return fit.with(new ResponseTimeCalibration(terms, old.poolQueueing(), old.hidden(), old.suspected()));
    }
}
