package dev.headroom.builder;

import dev.headroom.builder.drift.DemandChange;
import dev.headroom.builder.drift.DriftSearch;
import dev.headroom.builder.drift.OtherWork;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.screening.ExclusionReason;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.validation.HoldOutValidation;
import dev.headroom.builder.validation.StatusReasons;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Drift;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The stage that turns one system's windows into a validated, versioned baseline: one assessment a window. */
public final class ModelBuilder implements Stage<Window, Assessment> {
    public static final Stage.Factory<Window, Assessment> FACTORY = withPrior(SaturationPrior.FITTED);

    /** The first of these may still hold a little of the work, and is left out with it. */
    private static final int WINDOWS_TO_END = 2;

    private final String system;
    private final SaturationPrior prior;
    private final EvidenceKeeper keeper;
    private final RetainedWindows evidence;
    private RefitSchedule schedule = RefitSchedule.NEVER_FITTED;
    private @Nullable LearnedBaseline learned;
    private int revision;

    private double fallingShare;
    private boolean everValidated;
    private @Nullable String refitFailure;
    private @Nullable OtherWork otherWork;
    private @Nullable BaselineWriter writer;
    private boolean justRefitted;

    private ModelBuilder(String system, byte @Nullable [] snapshot, SaturationPrior prior) {
        this.system = system;
        this.prior = prior;
        if (snapshot == null) {
            keeper = new EvidenceKeeper();
            evidence = keeper.evidence();
            return;
        }
        BuilderSnapshot stored = BuilderSnapshot.FORMAT.read(system, snapshot);
        keeper = new EvidenceKeeper(stored);
        evidence = keeper.evidence();
        schedule = stored.schedule();
        learned = stored.baseline();
        revision = stored.revision();

        fallingShare = stored.fallingShare();
        everValidated = stored.everValidated();
        refitFailure = stored.refitFailure();
        otherWork = stored.otherWork();
    }

    /** For the study that fits the prior, and judges it on systems that it has not seen. */
    public static Stage.Factory<Window, Assessment> withPrior(SaturationPrior prior) {
        return (system, snapshot) -> new ModelBuilder(system, snapshot, prior);
    }

    @Override
    public List<Assessment> accept(Window window) {
        justRefitted = false;
        boolean admitted = admit(window);

        if (learned == null
                && (refitFailure == null || schedule.due(system))
                && (evidence.size() >= Thresholds.WINDOWS_FOR_BASELINE
                        || (admitted && accounted(window))
                        || revision > 0)) {
            refit(window);
        } else if (learned != null && admitted) {
            return List.of(learn(window, learned.fit()));
        }
        return List.of(assess(window, List.of()));
    }

    /** A refit takes far more work than a snapshot does. */
    @Override
    public boolean needsSnapshot() {
        return justRefitted;
    }

    @Override
    public byte[] snapshot() {
        return Json.write(new BuilderSnapshot(
                BuilderSnapshot.FORMAT.version(),
                keeper.modelled(),
                keeper.replicas(),
                evidence.store(),
                learned,
                revision,
                schedule,
                keeper.sinceChange(),
                fallingShare,
                everValidated,
                keeper.dropped(),
                refitFailure,
                otherWork));
    }

    private boolean admit(Window window) {
        fallingShare += Thresholds.SHARE_SMOOTHING * ((window.faults().counterFell() ? 1 : 0) - fallingShare);
        boolean admitted = keeper.admit(
                window,
                learned == null ? Double.POSITIVE_INFINITY : learned.bounds().demonstrated());
        if (admitted) {
            schedule = schedule.with(evidence.latest(1));
        }
        return admitted;
    }

    private Assessment learn(Window window, FittedSystem fitted) {
        leaveOutEndedWork(fitted);
        OtherWork going = otherWork;
        FittedSystem fit = going == null ? fitted : going.addedTo(fitted);
        int lookback = going != null && going.established()
                ? Math.min(Thresholds.DRIFT_LOOKBACK, going.windows() - 1)
                : Thresholds.DRIFT_LOOKBACK;
        boolean unknownTraffic = hasUnknownTraffic(fit, lookback);
        DriftSearch search = unknownTraffic ? DriftSearch.NOTHING : DriftSearch.in(evidence, lookback, fit);
        otherWork = OtherWork.after(going, search, fitted);
        List<DemandChange> changes = new ArrayList<>(search.changes());
        changes.removeIf(change -> change.addsBackground(fitted));
        changes.forEach(change -> keeper.forgetBefore(
                change.since(),
                change.shift().run().size(),
                List.of(change.shift().station().name())));
        boolean newPart = unknownTraffic || hasUnknownResource(fit, window);
        boolean due =
                schedule.due(system) || (newPart && schedule.since() >= Thresholds.WINDOWS_FOR_EVENT) || disagrees(fit);
        // A refit during a shift would blend the old demands with the new, and hide the change.
        boolean waiting = otherWork != null
                || (search.pending()
                        && schedule.since() < RefitSchedule.longestWait(system) + Thresholds.WINDOWS_FOR_SMALL_DRIFT);
        if (!changes.isEmpty() || (otherWork != null && otherWork.isPermanent(window.end()))) {
            refit(window);
        } else if (due && !waiting) {
            keeper.dropStale(fit);
            refit(window);
        }
        List<Drift> drifts = new ArrayList<>();
        List<PendingLoss> losses = new ArrayList<>();
        if (everValidated) {
            changes.forEach(change -> drifts.addAll(change.drifts(fit)));
            if (search.changes().isEmpty()) {
                search.suspected().forEach(change -> losses.add(change.loss(fit)));
            }
        }
        return assess(window, List.copyOf(drifts)).withPendingLosses(List.copyOf(losses));
    }

    private void leaveOutEndedWork(FittedSystem fit) {
        OtherWork work = otherWork;
        if (work == null) {
            return;
        }
        WindowHistory latest = evidence.latest(WINDOWS_TO_END);
        if (work.hasEnded(fit, latest)) {
            keeper.leaveOut(work, latest.start(1));
            otherWork = null;
        }
    }

    /** Whether the latest windows contradict the fit. It is asked once for each run of windows that could. */
    private boolean disagrees(FittedSystem fit) {
        return schedule.since() % Thresholds.WINDOWS_FOR_SMALL_DRIFT == 0
                && !HoldOutValidation.of(fit, evidence.latest(Thresholds.WINDOWS_FOR_SMALL_DRIFT))
                        .failures()
                        .isEmpty();
    }

    private void refit(Window window) {
        justRefitted = true;
        if (otherWork != null && otherWork.established()) {
            keeper.forgetBefore(
                    otherWork.since(),
                    otherWork.windows(),
                    otherWork.utilizations().keySet());
        }
        otherWork = null;
        evidence.compact();
        WindowHistory history = evidence.history();
        SystemStructure structure = SystemStructure.of(window, history);
        if (!structure.workloads().isEmpty() && !structure.stations().isEmpty()) {
            try {
                learned = LearnedBaseline.fit(structure, history, prior, revision + 1);
                revision++;
                everValidated |= learned.validated();
                refitFailure = null;
            } catch (RuntimeException fault) {
                // The same evidence would fail again, so the stage goes on, and tries when the schedule says that it
                // has changed.
                refitFailure = "The last fit failed, which is a fault in Headroom: " + fault
                        + ". Any earlier baseline stands until more windows have come.";
            }
        }
        schedule = RefitSchedule.after(history, keeper.sinceChange());
    }

    private Assessment assess(Window window, List<Drift> drifts) {
        List<String> reasons = new ArrayList<>();
        if (refitFailure != null) {
            reasons.add(refitFailure);
        }
        if (fallingShare > Thresholds.OFTEN_FALLING) {
            reasons.add(StatusReasons.severalWorkers());
        }
        if (learned == null) {
            reasons.addAll(StatusReasons.faults(window));
            reasons.add(waitingFor());
            reasons.addAll(StatusReasons.missing(window));
            return new Assessment(Assessment.VERSION, system, window, Status.NONE, reasons, null, drifts);
        }
        reasons.addAll(learned.obstacles());
        reasons.addAll(StatusReasons.blindSpots(learned.fit(), window));
        Status status = reasons.isEmpty() ? Status.VALIDATED : Status.PROVISIONAL;
        reasons.addAll(StatusReasons.missing(window));
        reasons.addAll(StatusReasons.faults(window));
        reasons.addAll(learned.cautions());
        reasons.addAll(StatusReasons.otherWork(
                otherWork != null && otherWork.established(),
                keeper.dropped().getOrDefault(ExclusionReason.OTHER_WORK, 0)));
        LearnedBaseline inForce = otherWork == null ? learned : learned.with(otherWork.addedTo(learned.fit()));
        if (writer == null || !writer.writes(inForce)) {
            writer = new BaselineWriter(inForce, prior);
        }
        OperatingLoad load =
                OperatingLoad.current(learned.fit().structure(), evidence.latest(Thresholds.WINDOWS_FOR_CURRENT_LOAD));
        return new Assessment(
                Assessment.VERSION,
                system,
                window,
                status,
                reasons,
                writer.at(load, keeper.modelled().merged(), keeper.dropped()),
                drifts);
    }

    private String waitingFor() {
        if (evidence.size() < Thresholds.WINDOWS_FOR_BASELINE) {
            return evidence.size() + " of " + Thresholds.WINDOWS_FOR_BASELINE + " windows so far.";
        }
        WindowHistory history = evidence.history();
        boolean traffic = history.variables().stream()
                .anyMatch(variable ->
                        variable.measure() == Measure.THROUGHPUT && Statistics.sum(history.get(variable)) > 0);
        return traffic ? "No resource's use has been measured yet." : "No request has completed yet.";
    }

    /** With every resource's use attributed, a single long interval gives the demands. */
    private static boolean accounted(Window window) {
        return !window.resources().isEmpty()
                && window.resources().values().stream()
                        .allMatch(reading -> !reading.usage().isEmpty());
    }

    private static boolean hasUnknownResource(FittedSystem fit, Window window) {
        for (Map.Entry<String, ResourceReading> resource : window.resources().entrySet()) {
            if (resource.getValue().utilization() != null
                    && fit.structure().station(resource.getKey()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** Traffic that the fit has no demands for looks like a shift at every resource that it uses. */
    private boolean hasUnknownTraffic(FittedSystem fit, int lookback) {
        if (evidence.workloads().equals(fit.structure().workloads())) {
            return false;
        }
        WindowHistory recent = evidence.latest(lookback);
        double known = 0;
        double unknown = 0;
        for (String workload : evidence.workloads()) {
            double requests = Statistics.sum(recent.get(Measure.THROUGHPUT.of(workload)));
            boolean modelled = fit.structure().workloads().contains(workload);
            known += modelled ? requests : 0;
            unknown += modelled ? 0 : requests;
        }
        return unknown > 0.001 * known;
    }
}
