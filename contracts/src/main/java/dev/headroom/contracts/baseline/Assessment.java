package dev.headroom.contracts.baseline;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.window.Window;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A record on {@code headroom.baselines}: the baseline in force after one window, with that window.
 *
 * <p>Carrying the window keeps the pipeline a line. A join of two topics would make projections depend on timing.
 *
 * @param reasons why the status is what it is and what would help, in plain words
 * @param baseline null while the status is none
 * @param drifts the changes of demand that were established in this window
 */
public record Assessment(
        int version,
        String system,
        Window window,
        Status status,
        List<String> reasons,
        @Nullable Baseline baseline,
        List<Drift> drifts,
        @AddedLater List<PendingLoss> pendingLosses) {
    public static final int VERSION = 1;

    public Assessment {
        pendingLosses = Objects.requireNonNullElse(pendingLosses, List.of());
    }

    public Assessment(
            int version,
            String system,
            Window window,
            Status status,
            List<String> reasons,
            @Nullable Baseline baseline,
            List<Drift> drifts) {
        this(version, system, window, status, reasons, baseline, drifts, List.of());
    }

    public Assessment withPendingLosses(List<PendingLoss> losses) {
        return new Assessment(version, system, window, status, reasons, baseline, drifts, losses);
    }

    public enum Status {
        VALIDATED,
        PROVISIONAL,
        NONE
    }

    /** A demand that changed, in seconds, and the estimated moment of the change. */
    public record Drift(String workload, String resource, double before, double after, Instant since) {}
}
