package dev.headroom.builder.drift;

import dev.headroom.builder.evidence.Evidence;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.Fit;
import dev.headroom.builder.structure.Structure.Station;
import dev.headroom.contracts.baseline.PendingLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the latest windows say of every station's demands.
 *
 * @param changes those that are now established
 * @param pending whether a shift has begun that may yet become one
 * @param losses what such shifts cost meanwhile
 */
public record DriftSearch(List<Change> changes, boolean pending, List<PendingLoss> losses) {
    public static final DriftSearch NOTHING = new DriftSearch(List.of(), false, List.of());

    public static DriftSearch in(Evidence evidence, WindowHistory recent, Fit fit) {
        List<Change> changes = new ArrayList<>();
        boolean pending = false;
        List<PendingLoss> losses = new ArrayList<>();
        for (Station station : fit.structure().stations()) {
            Optional<Shift> shift =
                    Shift.at(station, fit, recent).filter(run -> !run.explainedByLoad(fit, evidence.history()));
            Optional<Change> change = shift.flatMap(run -> Change.established(run, fit));
            change.filter(cause -> cause.material(fit)).ifPresent(changes::add);
            if (change.isEmpty() && shift.filter(Change::pending).isPresent()) {
                pending = true;
                shift.flatMap(run -> Change.pendingLoss(run, fit)).ifPresent(losses::add);
            }
        }
        return new DriftSearch(changes, pending, losses);
    }
}
