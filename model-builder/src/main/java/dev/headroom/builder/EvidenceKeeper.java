package dev.headroom.builder;

import dev.headroom.builder.drift.LastingChange;
import dev.headroom.builder.drift.OtherWork;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.ModelledWorkloads;
import dev.headroom.builder.evidence.ReplicaShares;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.evidence.WindowObservation;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.screening.ExclusionReason;
import dev.headroom.contracts.window.Window;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** Decides which windows become evidence and when they stop being so, and counts each that is left out under its reason. */
final class EvidenceKeeper {
    private static final Set<Measure> USE = EnumSet.of(
            Measure.BUSY,
            Measure.HOT_LOAD,
            Measure.HOT_BUSY,
            Measure.QUEUE_DEPTH,
            Measure.OPERATIONS,
            Measure.ACCOUNTED_BUSY,
            Measure.LOGICAL_OPERATIONS);
    private static final Set<Measure> TIMES =
            EnumSet.of(Measure.RESPONSE_TIME, Measure.P95, Measure.SERVING, Measure.AWAITING);

    private final RetainedWindows evidence;
    private final Map<ExclusionReason, Integer> dropped = new EnumMap<>(ExclusionReason.class);
    private ModelledWorkloads modelled = ModelledWorkloads.EMPTY;
    private ReplicaShares replicas = ReplicaShares.NONE;
    private int sinceChange;

    EvidenceKeeper() {
        evidence = new RetainedWindows(Thresholds.WINDOWS_KEPT);
    }

    EvidenceKeeper(BuilderSnapshot stored) {
        evidence = RetainedWindows.restore(stored.evidence());
        dropped.putAll(stored.dropped());
        modelled = stored.modelled();
        replicas = stored.replicas();
        sinceChange = stored.sinceChange();
    }

    RetainedWindows evidence() {
        return evidence;
    }

    Map<ExclusionReason, Integer> dropped() {
        return dropped;
    }

    ModelledWorkloads modelled() {
        return modelled;
    }

    ReplicaShares replicas() {
        return replicas;
    }

    /** The windows since the system last changed. */
    int sinceChange() {
        return sinceChange;
    }

    /**
     * Says whether the window became evidence.
     *
     * @param demonstrated the highest throughput that was served well; infinite where none is known
     */
    boolean admit(Window window, double demonstrated) {

        ModelledWorkloads next = modelled.after(window);
        for (String route : modelled.named()) {
            if (!next.named().contains(route) && !route.equals(ModelledWorkloads.MERGED)) {
                evidence.merge(route, ModelledWorkloads.MERGED);
            }
        }
        modelled = next;
        if (window.seconds() <= 0 || !modelled.accountsFor(window)) {
            // The wait for the first traffic is no part of the evidence.
            drop(ExclusionReason.UNMEASURED, Math.min(1, evidence.size()));
            return false;
        }
        if (isOutage(window, demonstrated)) {
            drop(ExclusionReason.FAILING, 1);
            return false;
        }
        replicas = replicas.after(window);
        int before = evidence.size();
        evidence.add(window.end(), window.seconds(), WindowObservation.of(window, modelled, replicas));
        drop(ExclusionReason.THINNED, before + 1 - evidence.size());
        sinceChange = Math.min(sinceChange + 1, Thresholds.WINDOWS_KEPT);
        return true;
    }

    /** Failures beside a throughput near the highest known are kept, since they may show where the system begins to refuse. */
    private static boolean isOutage(Window window, double demonstrated) {
        return WindowObservation.failingShare(window) > Thresholds.OUTAGE
                && WindowObservation.throughput(window) < (1 - Thresholds.PLATEAU) * demonstrated;
    }

    private void drop(ExclusionReason reason, int windows) {
        if (windows > 0) {
            dropped.merge(reason, windows, Integer::sum);
        }
    }

    /** Leaves out the windows of some work that has ended. */
    void leaveOut(OtherWork work, Instant until) {
        forget(work.since(), until, work.utilizations().keySet());
        drop(ExclusionReason.OTHER_WORK, work.windows());
    }

    /** @param windows those that have come since the change */
    void forgetBefore(Instant change, int windows, Collection<String> stations) {
        forget(Instant.EPOCH, change, stations);
        drop(ExclusionReason.SUPERSEDED, sinceChange - windows);
        sinceChange = Math.min(sinceChange, windows);
    }

    /** Forgets the use of some stations, and all response times. */
    private void forget(Instant after, Instant until, Collection<String> stations) {
        evidence.forget(
                after,
                until,
                column -> TIMES.contains(column.measure())
                        || (USE.contains(column.measure()) && stations.contains(column.name())));
    }

    void dropStale(FittedSystem fit) {
        int kept = evidence.size() - LastingChange.staleWindows(fit, evidence.history());
        evidence.keepLatest(kept);
        drop(ExclusionReason.SUPERSEDED, sinceChange - kept);
        sinceChange = Math.min(sinceChange, kept);
    }
}
