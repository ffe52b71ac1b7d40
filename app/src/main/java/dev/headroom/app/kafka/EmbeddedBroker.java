package dev.headroom.app.kafka;

import com.yammer.metrics.core.Gauge;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.apache.kafka.server.metrics.KafkaYammerMetrics;

/** A real single-node KRaft broker in this process, on loopback. The only class that touches the broker's internals. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final Duration FENCING_PATIENCE = Duration.ofSeconds(20);
    private static final String LOOPBACK = "127.0.0.1";
    private static final String CLUSTER_ID = new Uuid(0x68656164726f6f6dL, 1).toString();

    private static final Map<String, String> ONE_SMALL_NODE = Map.ofEntries(
            Map.entry("process.roles", "broker,controller"),
            Map.entry("node.id", "1"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("offsets.topic.segment.bytes", "8388608"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("transaction.state.log.segment.bytes", "8388608"),
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            Map.entry("log.cleaner.dedupe.buffer.size", "8388608"),
            Map.entry("log.index.size.max.bytes", "1048576"),
            Map.entry("num.network.threads", "2"),
            Map.entry("num.io.threads", "4"),
            // Topics that others create here, such as a metrics topic, are bounded too.
            Map.entry("log.retention.bytes", "1073741824"),
            Map.entry("log.segment.bytes", "134217728"),
            // The only broker gains nothing from being fenced for a pause.
            Map.entry("broker.heartbeat.interval.ms", "500"),
            Map.entry("broker.session.timeout.ms", "600000"),
            // A controlled shutdown would take the partitions' leader away while commits still come in.
            Map.entry("controlled.shutdown.enable", "false"),
            // After a kill, open transactions must lapse before work goes on.
            Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"));

    private final KafkaRaftServer server;
    private final String address;

    private EmbeddedBroker(KafkaRaftServer server, String address) {
        this.server = server;
        this.address = address;
    }

    /** Starts on the data in a folder, which is set up on first use. Port 0 takes any free one. */
    public static EmbeddedBroker start(Path folder, int port) throws IOException {
        return start(folder, port, settings -> {});
    }

    static EmbeddedBroker start(Path folder, int port, Consumer<Properties> adjust) throws IOException {
        String address;
        String controller;
        try (ServerSocket clients = reserve(port);
                ServerSocket quorum = reserve(0)) {
            address = LOOPBACK + ":" + clients.getLocalPort();
            controller = LOOPBACK + ":" + quorum.getLocalPort();
        }
        String logs = folder.toAbsolutePath().toString();
        if (logs.contains(",")) {
            throw new BadInputException(
                    logs + ": Kafka cannot keep data under a path with a comma. Choose another --data-dir.");
        }
        Properties settings = new Properties();
        settings.putAll(ONE_SMALL_NODE);
        settings.put("log.dirs", logs);
        settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("controller.quorum.voters", "1@" + controller);
        adjust.accept(settings);
        try {
            boolean ranBefore = Files.exists(folder.resolve("meta.properties"));
            format(logs);
            if (ranBefore) {
                fenceTheLastBroker(settings, controller);
            }
            return new EmbeddedBroker(launch(settings), address);
        } catch (Exception e) {
            throw new IOException("the embedded Kafka broker did not start in " + logs + ": " + e.getMessage(), e);
        }
    }

    private static KafkaRaftServer launch(Properties settings) {
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        return server;
    }

    /**
     * Runs the controller alone until it has noticed that the broker is gone.
     *
     * <p>Otherwise the new broker starts as the old leader, begins to end the transactions that were open, and is fenced
     * halfway. Kafka takes a partition without a leader for a deleted one and skips its marker (KAFKA-20734), so the transaction
     * stays open there for good, and every reader of committed records stops at it.
     */
    private static void fenceTheLastBroker(Properties settings, String controller) throws InterruptedException {
        Properties alone = new Properties();
        alone.putAll(settings);
        alone.put("process.roles", "controller");
        alone.put("listeners", "CONTROLLER://" + controller);
        alone.put("broker.heartbeat.interval.ms", "50");
        alone.put("broker.session.timeout.ms", "100");
        KafkaRaftServer server = launch(alone);
        try {
            // A broker that was killed before it ever registered is never fenced.
            long deadline = System.nanoTime() + FENCING_PATIENCE.toNanos();
            while (!anyBrokerFenced() && System.nanoTime() < deadline) {
                Thread.sleep(20);
            }
        } finally {
            server.shutdown();
            server.awaitShutdown();
        }
    }

    private static boolean anyBrokerFenced() {
        return KafkaYammerMetrics.defaultRegistry().allMetrics().entrySet().stream()
                .anyMatch(metric -> metric.getKey().getName().equals("FencedBrokerCount")
                        && metric.getValue() instanceof Gauge<?> gauge
                        && gauge.value() instanceof Integer count
                        && count > 0);
    }

    private static ServerSocket reserve(int port) throws IOException {
        try {
            return new ServerSocket(port, 1, InetAddress.getByName(LOOPBACK));
        } catch (IOException e) {
            throw new IOException("the embedded broker cannot listen on port " + port + ": " + e.getMessage(), e);
        }
    }

    private static void format(String logs) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(1)
                .setClusterId(CLUSTER_ID)
                .addDirectory(logs)
                .setMetadataLogDirectory(logs)
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.latestProduction())
                .setIgnoreFormatted(true)
                .run();
    }

    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
