package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** Solves models for tests, and holds every solution to the laws that no method may break. */
public final class Solved {
    private Solved() {}

    /** The model of a file's text, which need not say its version. */
    public static Model model(String yaml) {
        return ModelFile.parse("test.yaml", yaml);
    }

    public static Model example(String name, String... changes) {
        return ModelFile.read(Path.of("..", "examples", "models", name + ".yaml"), List.of(changes));
    }

    public static Solution by(Method method, Model model) {
        return lawful(model, Solver.solve(model, method));
    }

    public static Solution analytically(Model model) {
        return lawful(model, Solver.analytically(model));
    }

    public static Solution analytically(String yaml) {
        return analytically(model(yaml));
    }

    private static Solution lawful(Model model, Solution solution) {
        String text = ModelFile.yaml(model);
        double slack = solution.performance().method() == Method.SIMULATION ? 0.05 : 1e-4;
        assertThat(solution.toString()).as(text).doesNotContain("NaN");
        solution.performance().workloads().forEach((name, result) -> {
            assertThat(result.throughput()).as(text).isFinite().isNotNegative();
            assertThat(result.residence().values()).as(text).allMatch(seconds -> seconds >= 0);
            assertThat(solution.percentilesOf(name).p95())
                    .as(text)
                    .isBetween(0.0, solution.percentilesOf(name).p99());
            if (model.workload(name).intensity() instanceof Intensity.Closed closed
                    && Double.isFinite(result.responseTime())
                    && model.effects(Effect.Profile.class).isEmpty()) {
                assertThat(result.throughput() * (result.responseTime() + closed.thinkTime()))
                        .as("the response time law%n%s", text)
                        .isCloseTo(closed.users(), within(slack * closed.users()));
            }
        });
        solution.performance().resources().forEach((name, result) -> {
            assertThat(result.utilization()).as(text).isBetween(0.0, 1.0);
            if (!solution.saturated()
                    && !model.calibrated()
                    && model.resources().containsKey(name)
                    && !model.resource(name).isHeld()) {
                double present = solution.performance().workloads().values().stream()
                        .mapToDouble(w -> w.throughput() * w.residenceAt(name))
                        .sum();
                assertThat(result.queueLength())
                        .as("Little's law at %s%n%s", name, text)
                        .isCloseTo(present, within(slack * present + 1e-9));
            }
        });
        assertThat(solution.capacity().limits())
                .as(text)
                .isSortedAccordingTo(Comparator.comparingDouble(Capacity.Limit::loadFactor));
        return solution;
    }
}
