package dev.headroom.builder.drift;

import static dev.headroom.builder.numerics.Statistics.square;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.model.BusyTimeResiduals;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.SteadyState;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.response.LoadLevel;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.contracts.baseline.Assessment.Drift;
import dev.headroom.contracts.baseline.PendingLoss;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The best explanation of a shift: one workload's demand changed, all did by one factor, or the background did.
 *
 * <p>Each is fitted to the busy times of the run. Where the mix stood still these cannot decide, and the response times
 * do: the workload that costs more is the one that slowed.
 *
 * @param after the station's fit as the explanation has it
 * @param inBackground whether no workload is to blame
 */
public record DemandChange(BusyTimeShift shift, DemandFit after, boolean inBackground) {

    /** A shift begins inside its first window, which therefore says nothing of its size. */
    private static final int PARTLY_SHIFTED = 1;

    /** The explanation, once the shift has lasted long enough to be believed. */
    static Optional<DemandChange> established(BusyTimeShift shift, FittedSystem fit) {
        int windows = shift.run().size();
        if (windows < Thresholds.WINDOWS_FOR_LARGE_DRIFT
                || (Statistics.sum(shift.run().seconds()) < Thresholds.DRIFT_SECONDS && pending(shift))) {
            return Optional.empty();
        }
        if (shift.mayBeEnding()) {
            return Optional.empty();
        }
        DemandChange change = explain(shift, fit);
        double size = change.drifts(fit).stream()
                .mapToDouble(drift -> Math.max(drift.after() / drift.before(), drift.before() / drift.after()) - 1)
                .max()
                .orElse(0);
        return pending(shift) && size * windows < Thresholds.LARGE_DRIFT * Thresholds.WINDOWS_FOR_LARGE_DRIFT
                ? Optional.empty()
                : Optional.of(change);
    }

    /** The explanation of a shift that is not yet established, if it costs its station much while it lasts. */
    static Optional<DemandChange> suspected(BusyTimeShift shift, FittedSystem fit) {
        if (shift.run().size() < Thresholds.WINDOWS_FOR_PENDING_LOSS
                || Statistics.sum(shift.run().seconds()) < Thresholds.DRIFT_SECONDS) {
            return Optional.empty();
        }
        DemandChange change = explain(shift, fit);
        double left = change.loss(fit).capacityLeft();
        return left > 0 && left < 1 - Thresholds.REPORTED_DRIFT ? Optional.of(change) : Optional.empty();
    }

    /** What it leaves of its station's capacity. */
    public PendingLoss loss(FittedSystem fit) {
        DemandFit before = fit.of(shift.station());
        double[] throughput = OperatingLoad.mean(fit.structure(), shift.run()).throughput();
        double left =
                before.work(throughput) / after.work(throughput) * (1 - after.background()) / (1 - before.background());
        return new PendingLoss(shift.station().name(), left, inBackground);
    }

    /** Whether it is {@link OtherWork} on top of a fit. */
    public boolean addsBackground(FittedSystem fit) {
        return inBackground && after.background() > fit.of(shift.station()).background() && material(fit);
    }

    /** Whether a shift that is not yet established may still become so. */
    static boolean pending(BusyTimeShift shift) {
        return shift.run().size() < Thresholds.WINDOWS_FOR_SMALL_DRIFT;
    }

    public Instant since() {
        return shift.run().start(0);
    }

    /** Whether it is large enough to make earlier windows stale. */
    boolean material(FittedSystem fit) {
        DemandFit before = fit.of(shift.station());
        return inBackground
                ? Math.abs(after.background() - before.background()) > Thresholds.REPORTED_DRIFT * before.typical()
                : !drifts(fit).isEmpty();
    }

    /** The demands that changed materially. */
    public List<Drift> drifts(FittedSystem fit) {
        Station station = shift.station();
        DemandFit before = fit.of(station);
        double[] throughput = OperatingLoad.mean(fit.structure(), shift.run()).throughput();
        List<Drift> drifts = new ArrayList<>();
        for (int c = 0; c < throughput.length; c++) {
            double old = fit.demand(station, c);
            double step = after.demand(c) - before.demand(c);
            if (Math.abs(step) > Thresholds.REPORTED_DRIFT * old
                    && Math.abs(step) * throughput[c] > 0.02 * before.work(throughput)) {
                drifts.add(new Drift(fit.structure().workloads().get(c), station.name(), old, old + step, since()));
            }
        }
        return drifts;
    }

    private static DemandChange explain(BusyTimeShift shift, FittedSystem fit) {
        DemandFit before = fit.of(shift.station());
        int size = before.demands().length;
        List<DemandChange> changes = new ArrayList<>();
        for (int c = 0; c < size; c++) {
            double[] direction = new double[size];
            direction[c] = 1;
            changes.add(along(direction, 0, shift, before));
        }
        changes.add(along(before.demands(), 0, shift, before));
        changes.add(along(new double[size], 1, shift, before));
        double[] squares = changes.stream().mapToDouble(DemandChange::squares).toArray();
        double variance = Math.max(
                square(before.noise()),
                Statistics.quantile(squares, 0) / (shift.run().size() - PARTLY_SHIFTED - 1));
        LoadLevel level = LoadLevel.of(fit.structure(), shift.run());
        double[] misfit = new double[squares.length];
        Arrays.setAll(misfit, i -> squares[i] / variance + changes.get(i).responseMisfit(fit, level));
        return changes.get(IntStream.range(0, misfit.length)
                .reduce((a, b) -> misfit[b] < misfit[a] ? b : a)
                .orElseThrow());
    }

    /** The least-squares step in one direction of the demands and the background. */
    private static DemandChange along(double[] demands, double background, BusyTimeShift shift, DemandFit before) {
        BusyTimeResiduals residuals = shift.residuals();
        double[] direction = Arrays.copyOf(demands, demands.length + 1);
        direction[demands.length] = background;
        double[] effect = new double[residuals.values().length];
        Arrays.setAll(
                effect,
                i -> i < PARTLY_SHIFTED
                        ? 0
                        : Statistics.dot(
                                direction,
                                before.gradient(
                                        residuals.throughputs()[i], residuals.servers()[i])));
        double step = Statistics.orZero(Statistics.dot(effect, residuals.values()) / Statistics.dot(effect, effect));
        double[] changed = new double[demands.length];
        Arrays.setAll(changed, c -> Math.max(0, before.demands()[c] + step * demands[c]));
        return new DemandChange(
                shift, before.with(changed, Math.max(0, before.background() + step * background)), background > 0);
    }

    private double squares() {
        BusyTimeResiduals residuals = shift.residuals();
        return IntStream.range(PARTLY_SHIFTED, residuals.values().length)
                .mapToDouble(i -> square(residuals.values()[i]
                        + residuals.expected()[i]
                        - after.busy(residuals.throughputs()[i], residuals.servers()[i])))
                .sum();
    }

    /** How ill the pattern of response times fits. A factor common to all workloads is forgiven in part. */
    private double responseMisfit(FittedSystem fit, LoadLevel level) {
        SteadyState state = SteadyState.of(fit.with(shift.station().name(), after), level.load())
                .orElse(null);
        if (state == null) {
            return level.error().length;
        }
        List<String> names = fit.structure().workloads();
        double[] errors = new double[names.size()];
        Arrays.setAll(
                errors,
                c -> Math.log(level.responseTime()[c] / Math.max(Double.MIN_NORMAL, state.responseTime(names.get(c)))));
        double common = Thresholds.COMMON_RESPONSE_ERROR * Statistics.mean(errors);
        double[] misfit = new double[errors.length];
        Arrays.setAll(
                misfit,
                c -> square(errors[c] - common) / (square(Thresholds.DRIFT_RESPONSE_ERROR) + square(level.error()[c])));
        return Statistics.sum(misfit);
    }
}
