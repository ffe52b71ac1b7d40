package dev.headroom.builder.drift;

import static dev.headroom.builder.numerics.Statistics.square;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.BusyTimeResiduals;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import java.util.Arrays;
import java.util.Optional;

/**
 * A run of windows, up to the latest, in which a station was busier or idler than its traffic explains.
 *
 * <p>The run starts where Page's cumulative sum of the residuals last left zero. It is judged against the noise, against
 * the doubt about the demands at this mix, and against the doubt about loads never seen, so a change of load or mix is no
 * shift.
 *
 * @param run the windows from its start
 */
public record BusyTimeShift(Station station, WindowHistory run, BusyTimeResiduals residuals) {

    /** A shift must show in the median of this many. */
    static final int LATEST_WINDOWS = 5;

    /** @param scores by window, its residual in units of its noise; NaN where the station should be nearly full */
    private record ScoredWindows(double[] noise, double[] scores) {
        static ScoredWindows of(Station station, FittedSystem fit, WindowHistory windows, double[][] throughputs) {
            DemandFit own = fit.of(station);
            BusyTimeResiduals all = BusyTimeResiduals.of(fit, station, windows, throughputs);
            double usual = Math.max(1e-9, own.typical() * fit.usualServers(station));
            double[] noise = new double[windows.size()];
            double[] scores = new double[windows.size()];
            for (int i = 0; i < scores.length; i++) {
                noise[i] = own.noise() * Math.sqrt(0.15 + 0.85 * Math.min(10, all.expected()[i] / usual));
                scores[i] = all.expected()[i] > Thresholds.NEARLY_FULL * all.servers()[i]
                        ? Double.NaN
                        : all.values()[i] / noise[i];
            }
            return new ScoredWindows(noise, scores);
        }

        /** Where the {@link #LATEST_WINDOWS} lie. */
        double latest() {
            return Statistics.median(
                    Arrays.copyOfRange(scores, Math.max(0, scores.length - LATEST_WINDOWS), scores.length));
        }
    }

    /** Whether the last of some windows lie beyond the noise, as they do at the end of any run. */
    static boolean astray(Station station, FittedSystem fit, WindowHistory windows, double[][] throughputs) {
        return fit.of(station).freedom() >= Thresholds.DRIFT_FREEDOM
                && Math.abs(ScoredWindows.of(station, fit, windows, throughputs).latest()) > 1;
    }

    /** For a station whose latest windows are {@link #astray}. */
    static Optional<BusyTimeShift> at(Station station, FittedSystem fit, WindowHistory recent, double[][] throughputs) {
        ScoredWindows scored = ScoredWindows.of(station, fit, recent, throughputs);
        double[] noise = scored.noise();
        double[] scores = scored.scores();
        int start = start(scores, scored.latest());
        if (start == scores.length) {
            return Optional.empty();
        }
        WindowHistory run = recent.where(i -> i >= start && !Double.isNaN(scores[i]));
        BusyTimeShift shift = new BusyTimeShift(station, run, BusyTimeResiduals.of(fit, station, run));
        double runNoise = Statistics.mean(Arrays.copyOfRange(noise, start, noise.length));
        return shift.proven(fit, runNoise) ? Optional.of(shift) : Optional.empty();
    }

    /**
     * The start of the run that lies furthest to one side. The allowance is half of where the latest windows lie, so a
     * large shift is not dated back into the noise before it, and a shift that has ended is none.
     */
    private static int start(double[] scores, double latest) {
        double size = Math.abs(latest);
        int start = scores.length;
        double sum = 0;
        double best = 0;
        for (int i = scores.length - 1; i >= 0; i--) {
            sum += Statistics.orZero(Statistics.clamp(Math.signum(latest) * scores[i], -size, size) - size / 2);
            if (sum > best) {
                best = sum;
                start = i;
            }
        }
        return start;
    }

    /**
     * Whether the run's load could explain it. Demands are known only at loads that came before the run, and may differ
     * elsewhere by as much as the load does.
     */
    boolean explainedByLoad(FittedSystem fit, WindowHistory all) {
        double load = Statistics.median(TrafficMeasures.intensity(fit.structure(), run));
        WindowHistory before = all.where(i -> all.endMillis()[i] < run.endMillis()[0]);
        double[] earlier = TrafficMeasures.intensity(fit.structure(), before);
        // Windows of one load cannot tell demand from background, and so say nothing of any other load.
        boolean oneLoad =
                Statistics.quantile(earlier, 0.95) < Thresholds.LIKE_LOAD * Statistics.quantile(earlier, 0.05);
        Arrays.setAll(earlier, i -> -Math.abs(Math.log(earlier[i] / load)));
        WindowHistory alike = before.where(i -> -earlier[i] < Math.log(Thresholds.LIKE_LOAD));
        // Where the fit missed earlier windows of this load in the same way, it is the fit that is wrong.
        if (Statistics.median(BusyTimeResiduals.of(fit, station, alike).values())
                        / Statistics.median(residuals.values())
                > 0.5) {
            return true;
        }
        double distance = -Statistics.largest(earlier, Thresholds.WINDOWS_FOR_BASELINE);
        double expected = Statistics.mean(residuals.expected());
        double miss = Math.abs(Math.log(Math.max(0, 1 + Statistics.median(residuals.values()) / expected)));
        return distance > Math.log(oneLoad ? Thresholds.LIKE_LOAD : Thresholds.MOST_DEMAND_RISE)
                || miss < distance - Math.log(Thresholds.LIKE_LOAD);
    }

    /** Whether the latest window shows under half of it. Such a window would mislead any explanation. */
    boolean mayBeEnding() {
        double[] values = residuals.values();
        return run.size() < Thresholds.WINDOWS_FOR_SMALL_DRIFT
                && values[values.length - 1] / Statistics.median(values) < 0.5;
    }

    /** Whether most of the shift lay in its earlier half, as that of an incident does. */
    private boolean subsided() {
        double[] values = residuals.values();
        return Statistics.median(Arrays.copyOfRange(values, values.length / 2, values.length)) / Statistics.mean(values)
                < 0.5;
    }

    private boolean proven(FittedSystem fit, double noise) {
        DemandFit own = fit.of(station);
        double size = Math.abs(Statistics.median(residuals.values()));

        double servers = Statistics.mean(residuals.servers());
        double expected = Statistics.mean(residuals.expected());
        double[] throughput = OperatingLoad.mean(fit.structure(), run).throughput();
        double variance = square(noise) / run.size() + own.variance(own.gradient(throughput, servers));
        // Beyond the loads seen, demands may bend by as much as the load has grown, up to double.
        double unseen = Statistics.clamp(expected / (own.peak() * servers) - 1, 0, 1) * expected;
        double proof = Thresholds.DRIFT_PROOF * Statistics.t90(own.freedom()) / Statistics.Z90;
        // What a pool or a device behind a path waits for is deduced, and less surely as those waits grow.
        double deduced = Math.abs(Statistics.mean(station.busy(run)) - expected - Statistics.mean(residuals.values()));
        return run.size() >= 2
                && !subsided()
                && size > proof * Math.sqrt(variance) + Statistics.orZero(unseen)
                && size
                        > Math.max(
                                Thresholds.DRIFT_BUSY_SHARE * expected + 0.25 * deduced,
                                Thresholds.DRIFT_UTILIZATION * Math.min(servers, 4));
    }
}
