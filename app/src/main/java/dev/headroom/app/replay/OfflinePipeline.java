package dev.headroom.app.replay;

import dev.headroom.alerting.AlertStage;
import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.project.ProjectionStage;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The stages after ingest, joined without a broker: windows in, the fleet's view out. Every window decides alerts, but a whole
 * projection is written only for the last of each system.
 */
public final class OfflinePipeline implements Consumer<Window> {
    private record Stages(
            Stage<Window, Assessment> builder, ProjectionStage solver, Stage<Projection, Alert> alerting) {
        static Stages of(String system) {
            return new Stages(
                    ModelBuilder.FACTORY.resume(system, null),
                    new ProjectionStage(system, null),
                    AlertStage.FACTORY.resume(system, null));
        }
    }

    private final FleetState fleet;
    private final Map<String, Stages> systems = new HashMap<>();
    private final Set<ProjectionStage> advanced = new LinkedHashSet<>();

    public OfflinePipeline() {
        this(new FleetState());
    }

    OfflinePipeline(FleetState fleet) {
        this.fleet = fleet;
    }

    @Override
    public void accept(Window window) {
        Stages stages = systems.computeIfAbsent(window.system(), Stages::of);
        for (Assessment assessment : stages.builder().accept(window)) {
            stages.alerting().accept(stages.solver().outline(assessment)).forEach(fleet::accept);
            advanced.add(stages.solver());
        }
    }

    /** As of the windows so far. Ask again after any more. */
    public FleetState fleet() {
        advanced.forEach(solver -> fleet.accept(solver.latest()));
        advanced.clear();
        return fleet;
    }
}
