package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.app.fixture.Child;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.source.Scraper;
import dev.headroom.ingest.source.SourceCredentials;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Discovery on real programs and exporters. Each is given a known number of requests between scrapes that are stamped a minute apart. */
class RealExportersIT {
    private static final int REQUESTS_A_MINUTE = 30;

    @TempDir
    Path folder;

    private interface Requests {
        void send(int count) throws Exception;
    }

    private Window watch(String target, Requests requests) throws Exception {
        List<Window> windows = new ArrayList<>();
        WindowReplay replay = new WindowReplay(
                SeriesFilter.discovering(new Discovery(List.of(), Duration.ofMinutes(1), null)),
                windows::add,
                rejection -> {},
                note -> {});
        Scraper scraper = Scraper.of(target, SourceCredentials.NONE, Duration.ofSeconds(30));
        for (int minute = 0; minute < 5; minute++) {
            requests.send(REQUESTS_A_MINUTE);
            assertThat(scraper.scrape(replay, Instant.ofEpochSecond(1_800_000_000 + 60 * minute)))
                    .isTrue();
        }
        replay.finish();
        return windows.get(windows.size() - 1);
    }

    @Test
    void caddyCountsARequestInEveryHandlerAndItIsReadOnce() throws Exception {
        Child.require("caddy");
        int port = Child.freePort();
        Path config = Files.writeString(folder.resolve("Caddyfile"), """
                {
                  admin off
                  servers {
                    metrics
                  }
                }
                :%d {
                  bind 127.0.0.1
                  header X-Shop open
                  encode gzip
                  metrics /metrics
                  respond /page hello
                }
                """.formatted(port));
        ProcessBuilder command = new ProcessBuilder("caddy", "run", "--config", config.toString());
        command.environment().putAll(Map.of("XDG_CONFIG_HOME", folder.toString(), "XDG_DATA_HOME", folder.toString()));
        try (Child caddy = Child.start(command)) {
            caddy.awaitOutput("serving initial configuration");
            Window window = watch("caddy=127.0.0.1:" + port, count -> {
                for (int request = 0; request < count; request++) {
                    URI.create("http://127.0.0.1:" + port + "/page")
                            .toURL()
                            .openStream()
                            .close();
                }
            });

            // The scrape passes through the outer handlers too.
            assertThat(60 * window.workloads().get("srv0").throughput()).isCloseTo(REQUESTS_A_MINUTE, within(1.5));
            assertThat(window.resources()).containsOnlyKeys("caddy-cpu");
        }
    }

    @Test
    void mariaDbGivesItsStatementsAndItsConnections() throws Exception {
        Child.require("mariadbd", "mariadb", "prometheus-mysqld-exporter");
        int port = Child.freePort();
        int exporterPort = Child.freePort();
        Path client = Files.writeString(
                folder.resolve("my.cnf"),
                "[client]\nuser=root\npassword=unchecked\nhost=127.0.0.1\nport=" + port + "\n");
        try (Child server = Child.program(
                        "mariadbd",
                        "--no-defaults",
                        "--user=" + System.getProperty("user.name"),
                        "--datadir=" + Files.createDirectory(folder.resolve("data")),
                        "--socket=" + folder.resolve("socket"),
                        "--bind-address=127.0.0.1",
                        "--port=" + port,
                        "--skip-grant-tables",
                        "--max-connections=40",
                        "--innodb-log-file-size=4M");
                Child exporter = Child.program(
                        "prometheus-mysqld-exporter",
                        "--config.my-cnf=" + client,
                        "--web.listen-address=127.0.0.1:" + exporterPort)) {
            server.awaitOutput("ready for connections");
            exporter.awaitOutput("Listening on");
            Window window = watch("db=127.0.0.1:" + exporterPort, count -> {
                try (Child statements =
                        Child.program("mariadb", "--defaults-file=" + client, "-e", "select 1;".repeat(100 * count))) {
                    statements.succeed();
                }
            });

            // The exporter's own statements are counted too.
            assertThat(60 * window.workloads().get("statements").throughput())
                    .isBetween(100.0 * REQUESTS_A_MINUTE, 101.0 * REQUESTS_A_MINUTE);
            assertThat(window.resources()).containsOnlyKeys("db-connections");
            assertThat(window.resources().get("db-connections").servers()).isEqualTo(40);
        }
    }
}
