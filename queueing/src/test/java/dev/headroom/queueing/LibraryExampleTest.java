package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class LibraryExampleTest {
    @Test
    void theManualsExampleGivesTheFiguresItShows() throws IOException {
        Model model = Model.EMPTY
                .with("cpu", Resource.of(Resource.Kind.QUEUE).withServers(2))
                .with("web", Workload.open(100).withDemand("cpu", 0.01));
        Solution solution = Solver.solve(model);
        double seconds = solution.workload("web").responseTime(); // 0.0133
        double headroom = solution.capacity().loadFactor(); // 2

        assertThat(seconds).isCloseTo(0.0133, within(5e-5));
        assertThat(headroom).isEqualTo(2);
        String shown = Files.readString(Path.of("..", "docs", "models.md"))
                .split("```java", -1)[1]
                .split("```", -1)[0];
        assertThat(Files.readString(Path.of("src/test/java/dev/headroom/queueing/LibraryExampleTest.java")))
                .containsIgnoringWhitespaces(shown);
    }

    @Test
    void aMistypedNameGetsTheNearestOne() {
        assertThatThrownBy(() -> Solver.solve(Solved.example("shop")).workload("brwose"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("There is no \"brwose\". Did you mean \"browse\"?");
    }
}
