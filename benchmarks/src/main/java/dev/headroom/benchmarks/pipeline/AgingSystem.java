package dev.headroom.benchmarks.pipeline;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.project.ProjectionStage;
import java.time.Duration;
import java.time.Instant;

/** One synthetic system in the two stages whose state grows with its history. */
final class AgingSystem {
    static final String NAME = "s0";

    private final Stage<Window, Assessment> builder = ModelBuilder.FACTORY.resume(NAME, null);
    private final ProjectionStage solver = new ProjectionStage(NAME, null);
    private final SingleSystemReplay replay;

    AgingSystem(Instant start) {
        replay = new SingleSystemReplay(start, window -> builder.accept(window).forEach(solver::outline));
    }

    void advance(Duration length) {
        replay.advance(length);
    }

    byte[] builderSnapshot() {
        return builder.snapshot();
    }

    /** With its curves solved, as a live stage has them. */
    byte[] solverSnapshot() {
        solver.latest();
        return solver.snapshot();
    }
}
