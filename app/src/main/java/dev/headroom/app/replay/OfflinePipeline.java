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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The stages after ingest, joined without a broker: windows in, the fleet's view out. Every window decides alerts, but a whole
 * projection is written only for the last of each system.
 */
public final class OfflinePipeline implements Consumer<Window> {
    private static final int MOST_WAITING = 256;

    private record Stages(
            Stage<Window, Assessment> builder, ProjectionStage solver, Stage<Projection, Alert> alerting) {
        static Stages of(String system) {
            return new Stages(
                    ModelBuilder.FACTORY.resume(system, null),
                    new ProjectionStage(system, null),
                    AlertStage.FACTORY.resume(system, null));
        }

        /** Each stage takes all the windows before the next starts, while its code and state are in the processor's cache. */
        List<Alert> accept(List<Window> windows) {
            List<Assessment> assessments = new ArrayList<>();
            windows.forEach(window -> assessments.addAll(builder.accept(window)));
            List<Projection> outlines =
                    assessments.stream().map(solver::outline).toList();
            List<Alert> alerts = new ArrayList<>();
            outlines.forEach(outline -> alerts.addAll(alerting.accept(outline)));
            return alerts;
        }
    }

    private final FleetState fleet;
    private final Map<String, Stages> systems = new HashMap<>();
    private final Set<ProjectionStage> advanced = new LinkedHashSet<>();
    private final Map<String, List<Window>> waiting = new LinkedHashMap<>();
    private int windowsWaiting;

    public OfflinePipeline() {
        this(new FleetState());
    }

    OfflinePipeline(FleetState fleet) {
        this.fleet = fleet;
    }

    @Override
    public void accept(Window window) {
        waiting.computeIfAbsent(window.system(), system -> new ArrayList<>()).add(window);
        if (++windowsWaiting == MOST_WAITING) {
            takeWaiting();
        }
    }

    private void takeWaiting() {
        waiting.forEach((system, windows) -> {
            Stages stages = systems.computeIfAbsent(system, Stages::of);
            stages.accept(windows).forEach(fleet::accept);
            advanced.add(stages.solver());
        });
        waiting.clear();
        windowsWaiting = 0;
    }

    /** As of the windows so far. Ask again after any more. */
    public FleetState fleet() {
        takeWaiting();
        advanced.forEach(solver -> fleet.accept(solver.latest()));
        advanced.clear();
        return fleet;
    }
}
