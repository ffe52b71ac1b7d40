package dev.headroom.builder;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.builder.drift.OtherWork;
import dev.headroom.builder.evidence.ModelledWorkloads;
import dev.headroom.builder.evidence.ReplicaShares;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.screening.ExclusionReason;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.SnapshotFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stage's stored state.
 *
 * @param revision that of the last baseline; 0 before the first
 * @param fallingShare the share of recent windows in which a counter fell
 * @param dropped by reason, the windows that are no longer in the evidence, or never were
 * @param refitFailure why the last refit gave no baseline; null if it gave one
 * @param otherWork null unless some is going on
 */
record BuilderSnapshot(
        int version,
        @JsonProperty("roster") ModelledWorkloads modelled,
        ReplicaShares replicas,
        RetainedWindows.Stored evidence,
        @Nullable LearnedBaseline baseline,
        int revision,
        RefitSchedule schedule,
        int sinceChange,
        double fallingShare,
        boolean everValidated,
        Map<ExclusionReason, Integer> dropped,
        @Nullable String refitFailure,
        @Nullable OtherWork otherWork) {
    static final SnapshotFormat<BuilderSnapshot> FORMAT = SnapshotFormat.json(
            "model-builder", List.of(BuilderSnapshot::fromVersion1, json -> Json.read(json, BuilderSnapshot.class)));

    /** Version 1 has the same evidence. Its fit is of another form, and is made again from that evidence. */
    private record Version1(
            @JsonProperty("roster") ModelledWorkloads modelled,
            RetainedWindows.Stored evidence,
            @Nullable Revision incumbent,
            int sinceChange,
            boolean everValidated) {}

    private record Revision(int revision) {}

    private static BuilderSnapshot fromVersion1(byte[] stored) {
        Version1 old = Json.read(stored, Version1.class);
        int revision = old.incumbent == null ? 0 : old.incumbent.revision();
        return new BuilderSnapshot(
                FORMAT.version(),
                old.modelled,
                ReplicaShares.NONE,
                old.evidence,
                null,
                revision,
                RefitSchedule.NEVER_FITTED,
                old.sinceChange,
                0,
                old.everValidated,
                Map.of(),
                null,
                null);
    }
}
