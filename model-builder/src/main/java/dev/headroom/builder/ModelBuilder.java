package dev.headroom.builder;

import dev.headroom.builder.Structure.Station;
import dev.headroom.builder.Variable.Measure;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Drift;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stage that turns one system's windows into a validated, versioned baseline: one assessment a window. */
public final class ModelBuilder implements Stage<Window, Assessment> {
    public static final Stage.Factory<Window, Assessment> FACTORY = ModelBuilder::new;

    private static final int SNAPSHOT_VERSION = 1;

    /** Windows before a first baseline, unless accounting says who used what. */
    private static final int FEWEST_WINDOWS = 10;

    private static final int MOST_BETWEEN_REFITS = 30;

    /** Windows searched for the start of a shift. */
    private static final int LOOKBACK = 48;

    private static final Set<Measure> USE = EnumSet.of(
            Measure.BUSY, Measure.QUEUE_DEPTH, Measure.OPERATIONS, Measure.ACCOUNTED_BUSY, Measure.LOGICAL_OPERATIONS);
    private static final Set<Measure> TIMES =
            EnumSet.of(Measure.RESPONSE_TIME, Measure.P95, Measure.SERVING, Measure.AWAITING);

    record Snapshot(
            int version,
            WorkloadRoster roster,
            Evidence.Stored evidence,
            @Nullable Incumbent incumbent,
            int sinceRefit,
            int sinceChange,
            boolean everValidated) {}

    private final String system;
    private final Evidence evidence;
    private WorkloadRoster roster = WorkloadRoster.EMPTY;
    private @Nullable Incumbent incumbent;
    private int sinceRefit;
    private int sinceChange;
    private boolean everValidated;

    private ModelBuilder(String system, byte @Nullable [] snapshot) {
        this.system = system;
        if (snapshot == null) {
            evidence = new Evidence(Evidence.CAPACITY);
            return;
        }
        Snapshot stored = Json.read(snapshot, Snapshot.class);
        if (stored.version != SNAPSHOT_VERSION) {
            throw new BadInputException("the model builder's state for " + system + " has version " + stored.version
                    + ", and this release reads version " + SNAPSHOT_VERSION + ". Run the release that wrote it.");
        }
        evidence = Evidence.restore(stored.evidence);
        roster = stored.roster;
        incumbent = stored.incumbent;
        sinceRefit = stored.sinceRefit;
        sinceChange = stored.sinceChange;
        everValidated = stored.everValidated;
    }

    @Override
    public List<Assessment> accept(Window window) {
        List<Drift> drifts = admit(window) ? learn(window) : List.of();
        return List.of(assess(window, drifts));
    }

    @Override
    public byte[] snapshot() {
        return Json.write(new Snapshot(
                SNAPSHOT_VERSION, roster, evidence.store(), incumbent, sinceRefit, sinceChange, everValidated));
    }

    private boolean admit(Window window) {
        WorkloadRoster next = roster.after(window);
        roster.named().stream()
                .filter(route -> !next.named().contains(route) && !route.equals(WorkloadRoster.MERGED))
                .forEach(route -> evidence.merge(route, WorkloadRoster.MERGED));
        roster = next;
        if (window.seconds() <= 0 || !roster.accountsFor(window)) {
            return false;
        }
        evidence.add(window.end(), window.seconds(), Observation.of(window, roster));
        sinceRefit++;
        sinceChange = Math.min(sinceChange + 1, Evidence.CAPACITY);
        return true;
    }

    private List<Drift> learn(Window window) {
        if (incumbent == null) {
            if (evidence.size() >= FEWEST_WINDOWS || accounted(window)) {
                refit(window, true);
            }
            return List.of();
        }
        Fit fit = incumbent.fit();
        WindowHistory recent = evidence.latest(LOOKBACK);
        boolean unknownTraffic = hasUnknownTraffic(fit, recent);
        List<Drift> drifts = new ArrayList<>();
        boolean changed = false;
        boolean pending = false;
        for (Station station :
                unknownTraffic ? List.<Station>of() : fit.structure().stations()) {
            Optional<Shift> shift = Shift.at(station, fit, recent);
            Optional<Change> change = shift.flatMap(run -> Change.established(run, fit));
            List<Drift> found = change.map(cause -> cause.drifts(fit)).orElse(List.of());
            if (change.isPresent() && (change.get().inBackground() || !found.isEmpty())) {
                evidence.forget(
                        change.get().since(),
                        variable -> TIMES.contains(variable.measure())
                                || (USE.contains(variable.measure())
                                        && variable.name().equals(station.name())));
                sinceChange = Math.min(sinceChange, change.get().shift().run().size());
                drifts.addAll(found);
                changed = true;
            }
            pending |= change.isEmpty() && shift.filter(Change::pending).isPresent();
        }

        boolean newResource = window.resources().entrySet().stream()
                .anyMatch(resource -> resource.getValue().utilization() != null
                        && fit.structure().station(resource.getKey()).isEmpty());
        int interval = unknownTraffic || newResource ? 3 : Math.max(1, Math.min(MOST_BETWEEN_REFITS, sinceChange / 10));
        // A refit during a shift would blend the old demands with the new, and hide the change.
        if (changed || sinceRefit >= interval + (pending ? MOST_BETWEEN_REFITS : 0)) {
            refit(window, changed);
        }
        return everValidated ? drifts : List.of();
    }

    /** Fits a candidate. It takes over unchallenged where there is no baseline, or the baseline is known to be stale. */
    private void refit(Window window, boolean unchallenged) {
        evidence.compact();
        WindowHistory history = evidence.history();
        Structure structure = Structure.of(window, history);
        if (!structure.workloads().isEmpty() && !structure.stations().isEmpty()) {
            Candidate candidate = Candidate.fit(structure, history);
            Incumbent before = incumbent;
            int revision = before == null ? 1 : before.revision() + 1;
            Incumbent next = before == null || unchallenged
                    ? Incumbent.of(candidate, history, revision)
                    : before.challengedBy(candidate, history, sinceRefit);
            incumbent = !next.validated() && candidate.outOfDate()
                    ? afresh(window, history, revision).orElse(next)
                    : next;
            everValidated |= incumbent.validated();
        }
        sinceRefit = 0;
    }

    /**
     * A baseline from the later evidence alone, if that validates where the whole does not. This sheds a warm-up, or a
     * change in something other than a demand.
     */
    private Optional<Incumbent> afresh(Window window, WindowHistory history, int revision) {
        for (int count : new int[] {history.size() / 2, Math.min(history.size() / 3, Incumbent.PATIENCE)}) {
            WindowHistory later = history.latest(count);
            Structure structure = Structure.of(window, later);
            if (count >= Candidate.FEWEST_TO_VALIDATE && !structure.workloads().isEmpty()) {
                Candidate candidate = Candidate.fit(structure, later);
                if (candidate.validated()) {
                    evidence.keepLatest(count);
                    sinceChange = Math.min(sinceChange, count);
                    return Optional.of(Incumbent.of(candidate, later, revision));
                }
            }
        }
        return Optional.empty();
    }

    private Assessment assess(Window window, List<Drift> drifts) {
        List<String> reasons = new ArrayList<>();
        if (incumbent == null) {
            reasons.add(waitingFor());
            reasons.addAll(Reasons.missing(window));
            return new Assessment(Assessment.VERSION, system, window, Status.NONE, reasons, null, drifts);
        }
        Structure structure = incumbent.fit().structure();
        reasons.addAll(incumbent.obstacles());
        reasons.addAll(Reasons.blindSpots(incumbent.fit(), window));
        Status status = reasons.isEmpty() ? Status.VALIDATED : Status.PROVISIONAL;
        reasons.addAll(Reasons.missing(window));
        if (incumbent.refutedFor() >= 0) {
            reasons.add("Recent windows disagree with this baseline. It stands for now, in case they are an incident.");
        }
        reasons.addAll(incumbent.cautions());
        Baseline baseline = incumbent.baseline(Load.current(structure, evidence.latest(Load.RECENT)), roster.merged());
        return new Assessment(Assessment.VERSION, system, window, status, reasons, baseline, drifts);
    }

    private String waitingFor() {
        if (evidence.size() < FEWEST_WINDOWS) {
            return evidence.size() + " of " + FEWEST_WINDOWS + " windows so far.";
        }
        WindowHistory history = evidence.history();
        boolean traffic = history.columns().keySet().stream()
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

    /** Traffic that the fit has no demands for looks like a shift at every resource that it uses. */
    private static boolean hasUnknownTraffic(Fit fit, WindowHistory recent) {
        double known = 0;
        double unknown = 0;
        for (Map.Entry<Variable, double[]> column : recent.columns().entrySet()) {
            if (column.getKey().measure() == Measure.THROUGHPUT) {
                boolean modelled =
                        fit.structure().workloads().contains(column.getKey().name());
                known += modelled ? Statistics.sum(column.getValue()) : 0;
                unknown += modelled ? 0 : Statistics.sum(column.getValue());
            }
        }
        return unknown > 0.001 * known;
    }
}
