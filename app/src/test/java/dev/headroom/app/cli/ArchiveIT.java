package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Web;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @Test
    void theUnpackedArchiveRunsTheDemoAndLeavesNoProcessBehind(@TempDir Path elsewhere) throws Exception {
        String name = "headroom-" + System.getProperty("headroom.version");
        try (Child tar =
                Child.program("tar", "-xzf", Path.of("target", name + ".tar.gz").toAbsolutePath(), "-C", elsewhere)) {
            tar.succeed();
        }
        String launcher = elsewhere.resolve(name).resolve("headroom").toString();
        try (Child version = Child.start(new ProcessBuilder(launcher, "--version"))) {
            assertThat(version.succeed()).contains(System.getProperty("headroom.version"));
        }
        try (Child demo = Child.start(
                new ProcessBuilder(launcher, "demo", "--stay", "--port", "0").directory(elsewhere.toFile()))) {
            String dashboard = demo.awaitOutput("Dashboard +(\\S+)");
            assertThat(demo.awaitOutput("First projection: (.*)")).contains("shop can take", "fills first");
            assertThat(Web.get(dashboard).body()).contains("Headroom");
            List<ProcessHandle> tiers = demo.process().descendants().toList();
            demo.process().destroy();
            assertThat(demo.succeed()).endsWith("Stopped.\n");
            assertThat(tiers).hasSize(2).noneMatch(ProcessHandle::isAlive);
        }
    }
}
