package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.cli.Main;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Records;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.kafka.Cluster;
import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances and a broker, each a real process, are killed at seeded moments while samples are pushed. Every topic
 * must end up as an undisturbed run would have left it. {@code -Dkills=20} runs the long form.
 */
class FaultsIT {
    private static final int KILLS = Integer.getInteger("kills", 3);
    private static final long SEED = Long.getLong("seed", 7);
    private static final List<String> SYSTEMS = List.of("north", "south", "east", "west");
    private static final int MINUTES = 75;
    private static final int BROKER = 2;

    @TempDir
    Path folder;

    private final Child[] processes = new Child[3];
    private final int[] ports = new int[3];
    private final Random random = new Random(SEED);

    @AfterEach
    void stopAll() throws IOException {
        for (Child process : processes) {
            if (process != null) {
                process.close();
            }
        }
    }

    @Test
    void killsLoseNoSampleAndRepeatNoOutput() throws Exception {
        Path config =
                Files.writeString(folder.resolve("headroom.yaml"), ShopHistory.config(SYSTEMS.toArray(String[]::new)));
        List<String> requests = requests();
        for (int process : new int[] {BROKER, 0, 1}) {
            ports[process] = Child.freePort();
            start(process);
        }
        int between = requests.size() / (KILLS + 1);
        for (int kill = 0, sent = 0; kill <= KILLS; kill++) {
            awaitWork();
            int until = kill == KILLS ? requests.size() : kill * between + between / 2 + random.nextInt(between / 2);
            for (; sent < until; sent++) {
                push(requests.get(sent));
            }
            if (kill < KILLS) {
                // Each of the three in turn at first, so that the short form meets every kind of fault.
                kill(kill <= BROKER ? kill : random.nextInt(processes.length), kill % 2 == 1);
            }
        }

        Undisturbed expected = new Undisturbed(config, requests);
        Cluster cluster = new Cluster("127.0.0.1:" + ports[BROKER]);
        for (String system : SYSTEMS) {
            assertThat(expected.records(Topics.ALERTS, system)).isNotEmpty();
            for (String topic : List.of(Topics.WINDOWS, Topics.BASELINES, Topics.PROJECTIONS, Topics.ALERTS)) {
                List<JsonNode> wanted = expected.records(topic, system);
                List<JsonNode> got = await().atMost(Child.PATIENCE)
                        .until(() -> Records.on(cluster, topic, system), records -> records.size() >= wanted.size());
                assertThat(got).as(topic + " of " + system).isEqualTo(wanted);
            }
        }
        for (int instance = 0; instance < BROKER; instance++) {
            String address = "http://127.0.0.1:" + ports[instance] + "/api/v1/systems/";
            for (String system : SYSTEMS) {
                await().atMost(Child.PATIENCE)
                        .ignoreExceptions()
                        .until(() -> Web.json(address + system)
                                .path("bottleneck")
                                .asText()
                                .equals("disk"));
            }
        }
    }

    private static List<String> requests() {
        List<List<List<ShopHistory.Reading>>> histories = SYSTEMS.stream()
                .map(system -> ShopHistory.scrapes(system, MINUTES))
                .toList();
        return IntStream.range(0, histories.get(0).size())
                .mapToObj(step -> ShopHistory.otlpRequest(histories.stream()
                        .flatMap(history -> history.get(step).stream())
                        .toList()))
                .toList();
    }

    private void start(int process) throws IOException {
        Path data = folder.resolve("data-" + process);
        if (process == BROKER) {
            processes[process] = Child.java(BrokerProcess.class, data, ports[process]);
            processes[process].awaitOutput("listening");
        } else {
            processes[process] = Child.java(
                    Main.class,
                    "run",
                    "--config",
                    folder.resolve("headroom.yaml"),
                    "--kafka",
                    "127.0.0.1:" + ports[BROKER],
                    "--partitions",
                    2,
                    "--listen",
                    ports[process],
                    "--data-dir",
                    data);
        }
    }

    /** An instance that loses its folder comes back under a new name, which forces a full rebalance. */
    private void kill(int process, boolean loseFolder) throws IOException {
        processes[process].close();
        if (loseFolder && process != BROKER) {
            Files.move(folder.resolve("data-" + process), folder.resolve("lost-" + UUID.randomUUID()));
        }
        start(process);
    }

    /** A kill proves little unless it meets stages at work. */
    private void awaitWork() {
        for (int instance = 0; instance < BROKER; instance++) {
            String probe = "http://127.0.0.1:" + ports[instance] + "/readyz";
            await().alias(probe)
                    .atMost(Child.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> Web.get(probe).statusCode() == 200);
        }
    }

    /** Retries, on either instance, until one acknowledges, as senders do. */
    private void push(String request) {
        await().atMost(Child.PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreExceptions()
                .until(() -> Web.postJson("http://127.0.0.1:" + ports[random.nextInt(BROKER)] + "/v1/metrics", request)
                                .statusCode()
                        == 200);
    }
}
