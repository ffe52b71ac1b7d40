package dev.headroom.builder.drift;

import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the latest windows say of every station's demands.
 *
 * @param changes those that are now established
 * @param pending whether a shift has begun that may yet become one
 * @param suspected the explanations of those shifts that cost capacity meanwhile
 */
public record DriftSearch(List<DemandChange> changes, boolean pending, List<DemandChange> suspected) {
    public static final DriftSearch NOTHING = new DriftSearch(List.of(), false, List.of());

    /** @param lookback how many of the latest windows are searched */
    public static DriftSearch in(RetainedWindows evidence, int lookback, FittedSystem fit) {
        // Nearly always the last few windows settle it, and the others need not be gathered.
        WindowHistory latest = evidence.latest(Math.min(lookback, BusyTimeShift.LATEST_WINDOWS));
        double[][] latestThroughputs = latest.throughputs(fit.structure().workloads());
        List<Station> astray = fit.structure().stations().stream()
                .filter(station -> BusyTimeShift.astray(station, fit, latest, latestThroughputs))
                .toList();
        if (astray.isEmpty()) {
            return NOTHING;
        }
        List<DemandChange> changes = new ArrayList<>();
        boolean pending = false;
        List<DemandChange> suspected = new ArrayList<>();
        WindowHistory recent = evidence.latest(lookback);
        double[][] throughputs = recent.throughputs(fit.structure().workloads());
        for (Station station : astray) {
            Optional<BusyTimeShift> shift = BusyTimeShift.at(station, fit, recent, throughputs)
                    .filter(run -> !run.explainedByLoad(fit, evidence.history()));
            Optional<DemandChange> change = shift.flatMap(run -> DemandChange.established(run, fit));
            change.filter(cause -> cause.material(fit)).ifPresent(changes::add);
            if (change.isEmpty() && shift.filter(DemandChange::pending).isPresent()) {
                pending = true;
                shift.flatMap(run -> DemandChange.suspected(run, fit)).ifPresent(suspected::add);
            }
        }
        return new DriftSearch(changes, pending, suspected);
    }
}
