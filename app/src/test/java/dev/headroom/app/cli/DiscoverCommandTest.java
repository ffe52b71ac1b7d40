package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiscoverCommandTest {
    @TempDir
    Path folder;

    @Test
    void thePrintedConfigGivesWhatAnalyzeFindsByItself() throws IOException {
        StringBuilder csv = new StringBuilder(
                "time,\"http_server_requests_seconds_count{uri=\"\"/a\"\"}\",process_cpu_seconds_total,system_cpu_count\n");
        long requests = 0;
        for (int row = 0; row <= 160; row++) {
            requests += 300 + 10 * (row % 80);
            csv.append("%d,%d,%s,2\n".formatted(1_800_000_000 + 15 * row, requests, requests / 100.0));
        }
        Path history = Files.writeString(folder.resolve("history.csv"), csv);
        Path config = Files.writeString(
                folder.resolve("headroom.yaml"),
                Invocation.of("discover", history).out());

        JsonNode discovered = Invocation.of("analyze", history, "--json").json();

        assertThat(discovered.at("/systems/app/capacity/throughput/value").asDouble())
                .isCloseTo(200, within(2.0));
        assertThat(Invocation.of("analyze", history, "--config", config, "--json")
                        .json())
                .isEqualTo(discovered);
    }

    @Test
    void aFlagSettlesWhatAFileLeavesOpen() throws IOException {
        Path history = Files.writeString(folder.resolve("history.csv"), "time,orders\n01/02/2027 10:00,1\n");

        Invocation refused = Invocation.of("discover", history);

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--date-order");
        assertThat(Invocation.of("discover", history, "--date-order", "dmy").out())
                .contains("No rule knows: orders.");
    }
}
