package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
    @TempDir
    Path folder;

    @Test
    void aConvertedModelSolvesToTheSameAnswer() throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 1, demands: {cpu: 0.1}}}
                """);
        for (String format : List.of("json", "lqnx", "jmva")) {
            String text = Invocation.of("convert", model, "--to", format, "--set", "workloads.a.arrivalRate=5")
                    .out();
            JsonNode solved = Invocation.of(
                            "solve", Files.writeString(folder.resolve("copy." + format), text), "--json")
                    .json();
            assertThat(solved.at("/workloads/a/responseTime").asDouble()).isCloseTo(0.2, within(1e-6));
        }
        Invocation unknown = Invocation.of("convert", model, "--to", "lqn");
        assertThat(unknown.status()).isEqualTo(2);
        assertThat(unknown.err()).contains("lqnx");
    }
}
