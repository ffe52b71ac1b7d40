package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.cli.Main;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Records;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances and a broker, each a real process, meet seeded faults while samples are pushed. Every topic must end up
 * as an undisturbed run would have left it.
 *
 * <p>{@code -Dfaults=200} runs the long form. {@code -Ddisk=FOLDER} puts all data on a small file system, which is then
 * filled as one of the faults.
 */
class FaultsIT {
    private static final int FAULTS = Integer.getInteger("faults", 4);
    private static final String DISK = System.getProperty("disk", "");
    private static final long LARGEST_DISK_BYTES = 2L << 30;
    private static final long SEED = Long.getLong("seed", 7);
    private static final List<String> SYSTEMS = List.of("north", "south", "east", "west");
    private static final int MINUTES = Math.max(75, 3 * FAULTS);
    private static final int SECOND = 1;
    private static final int BROKER = 2;

    private enum Fault {
        KILL,
        /** The instance comes back under a new name, which forces a full rebalance. */
        KILL_AND_LOSE_FOLDER,
        KILL_BROKER,
        SECOND_LEAVES_OR_JOINS,
        RESTART_BROKER,
        FULL_DISK
    }

    @TempDir
    Path folder;

    private final Child[] processes = new Child[3];
    private final int[] ports = new int[3];
    private final Random random = new Random(SEED);
    private final Deque<String> unsent = new ArrayDeque<>();
    private Path data;
    private int instances = 2;

    @AfterEach
    void stopAll() throws IOException {
        for (Child process : processes) {
            if (process != null) {
                process.close();
            }
        }
    }

    @Test
    void faultsLoseNoSampleAndRepeatNoOutput() throws Exception {
        Path config =
                Files.writeString(folder.resolve("headroom.yaml"), ShopHistory.config(SYSTEMS.toArray(String[]::new)));
        data = DISK.isEmpty() ? folder : Files.createTempDirectory(Path.of(DISK), "faults");
        List<String> requests = requests();
        unsent.addAll(requests);
        for (int process : new int[] {BROKER, 0, 1}) {
            ports[process] = Child.freePort();
            start(process);
        }
        int between = requests.size() / (FAULTS + 1);
        // A generator of their own keeps the faults the same however often a request must be sent again.
        Random plan = new Random(SEED);
        int kinds = Fault.values().length - (DISK.isEmpty() ? 1 : 0);
        for (int count = 0; count < FAULTS; count++) {
            awaitWork();
            pushUntil(requests.size() - count * between - between / 2 - plan.nextInt(between / 2));
            // Each kind in turn at first, so that the short form meets as many as it can.
            Fault fault = Fault.values()[count < kinds ? count : plan.nextInt(kinds)];
            System.out.println("Fault " + (count + 1) + ": " + fault);
            inflict(fault, plan.nextInt(instances));
        }
        awaitWork();
        pushUntil(0);

        Undisturbed expected = new Undisturbed(config, requests);
        KafkaCluster cluster = new KafkaCluster("127.0.0.1:" + ports[BROKER]);
        for (String system : SYSTEMS) {
            assertThat(expected.records(Topics.ALERTS, system)).isNotEmpty();
            for (String topic : List.of(Topics.WINDOWS, Topics.BASELINES, Topics.PROJECTIONS, Topics.ALERTS)) {
                List<JsonNode> wanted = expected.records(topic, system);
                List<JsonNode> got = await().atMost(Child.PATIENCE)
                        .until(() -> Records.on(cluster, topic, system), records -> records.size() >= wanted.size());
                assertThat(got).as(topic + " of " + system).isEqualTo(wanted);
            }
        }
        for (int instance = 0; instance < instances; instance++) {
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
        Path own = data.resolve("data-" + process);
        if (process == BROKER) {
            processes[process] = Child.java(BrokerProcess.class, own, ports[process]);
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
                    own);
        }
    }

    private void inflict(Fault fault, int instance) throws IOException, InterruptedException {
        switch (fault) {
            case KILL -> restart(instance);
            case KILL_AND_LOSE_FOLDER -> {
                processes[instance].close();
                DataFolder.delete(data.resolve("data-" + instance));
                start(instance);
            }
            case KILL_BROKER -> restart(BROKER);
            case SECOND_LEAVES_OR_JOINS -> {
                if (instances == 2) {
                    processes[SECOND].process().toHandle().destroy();
                    processes[SECOND].succeed();
                    instances = 1;
                } else {
                    restart(SECOND);
                    instances = 2;
                }
            }
            case RESTART_BROKER -> {
                processes[BROKER].process().toHandle().destroy();
                await().atMost(Child.PATIENCE)
                        .until(() -> !processes[BROKER].process().isAlive());
                restart(BROKER);
            }
            case FULL_DISK -> fillDisk();
        }
    }

    private void restart(int process) throws IOException {
        processes[process].close();
        start(process);
    }

    /** Kafka ends itself at its first failed write. The instances must outlive that, and acknowledge nothing that it lost. */
    private void fillDisk() throws IOException {
        assertThat(Files.getFileStore(data).getTotalSpace())
                .as("the size of -Ddisk")
                .isLessThan(LARGEST_DISK_BYTES);
        Path filler = data.resolve("filler");
        try (OutputStream out = Files.newOutputStream(filler)) {
            byte[] block = new byte[4096];
            assertThatThrownBy(() -> {
                        while (true) {
                            out.write(block);
                        }
                    })
                    .hasMessageContaining("No space left");
        }
        await().atMost(Child.PATIENCE).ignoreExceptions().until(() -> {
            if (!unsent.isEmpty() && acknowledged(unsent.peek())) {
                unsent.pop();
            }
            return !processes[BROKER].process().isAlive();
        });
        Files.delete(filler);
        restart(BROKER);
    }

    /** A fault proves little unless it meets stages at work. */
    private void awaitWork() {
        for (int instance = 0; instance < instances; instance++) {
            String probe = "http://127.0.0.1:" + ports[instance] + "/readyz";
            await().alias(probe)
                    .atMost(Child.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> Web.get(probe).statusCode() == 200);
        }
    }

    /** Retries, on either instance, until one acknowledges, as senders do. */
    private void pushUntil(int left) {
        while (unsent.size() > left) {
            String request = unsent.pop();
            await().atMost(Child.PATIENCE)
                    .pollDelay(Duration.ZERO)
                    .ignoreExceptions()
                    .until(() -> acknowledged(request));
        }
    }

    private boolean acknowledged(String request) throws IOException, InterruptedException {
        return Web.postJson("http://127.0.0.1:" + ports[random.nextInt(instances)] + "/v1/metrics", request)
                        .statusCode()
                == 200;
    }
}
