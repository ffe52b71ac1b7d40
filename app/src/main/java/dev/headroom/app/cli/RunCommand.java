package dev.headroom.app.cli;

import dev.headroom.app.http.AccessControl;
import dev.headroom.app.intake.PrometheusSource;
import dev.headroom.app.intake.PulledSources;
import dev.headroom.app.intake.TopicSource;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.live.DataFolder;
import dev.headroom.app.live.InstanceSettings;
import dev.headroom.app.live.RunningInstance;
import dev.headroom.app.streams.StageName;
import dev.headroom.ingest.source.Scraper;
import dev.headroom.ingest.source.SourceCredentials;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headroom run}: the live pipeline. */
@Command(
        name = "run",
        description = "Watch a live system, and keep its model, projections and alerts up to date.",
        footer = {
            "",
            "Remote write (/api/v1/write) and OTLP (/v1/metrics) are always open.",
            "HEADROOM_READ_TOKEN and HEADROOM_WRITE_TOKEN guard the HTTP routes; add _FILE to either name to give a file."
        })
final class RunCommand implements Callable<Integer> {

    private static final int SHARED_PARTITIONS = 12;

    @Mixin
    private final ConfigFlag config = new ConfigFlag();

    @Option(
            names = "--scrape",
            paramLabel = "[[SYSTEM/]JOB=]URL",
            description = "A Prometheus or OpenMetrics endpoint to scrape. Repeatable.")
    private List<String> scrape = new ArrayList<>();

    @Option(
            names = "--scrape-interval",
            paramLabel = "TIME",
            converter = FlagConverters.Span.class,
            description = "How often to scrape, and to ask Prometheus. Default: 15s.")
    private Duration scrapeInterval = PulledSources.USUAL_INTERVAL;

    @Option(
            names = "--prometheus",
            paramLabel = "URL",
            description = "A Prometheus, Thanos or Mimir to read history from and then follow.")
    private @Nullable String prometheus;

    @Option(
            names = "--history",
            paramLabel = "TIME",
            converter = FlagConverters.Span.class,
            description = "How far back to read Prometheus. Default: 15d, since a forecast needs ten days.")
    private Duration history = Duration.ofDays(15);

    @Mixin
    private final SourceAccessFlags credentials = new SourceAccessFlags();

    @Option(
            names = "--topic",
            converter = FlagConverters.Topic.class,
            paramLabel = "NAME",
            description =
                    "A Kafka topic of metrics: prometheus-kafka-adapter, OTLP or Telegraf. Repeatable. With no source given, metrics, otlp_metrics and telegraf are read once they exist.")
    private List<String> topics = new ArrayList<>();

    @Option(
            names = "--keyed-by-system",
            description =
                    "Each system's records are all on one partition of every --topic, so instances may share the partitions.")
    private boolean keyedBySystem;

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "Join this cluster instead of starting a broker.")
    private @Nullable String kafka;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Kafka client properties, such as TLS and SASL.")
    private @Nullable Path kafkaConfig;

    @Option(
            names = "--broker-port",
            converter = FlagConverters.Port.class,
            paramLabel = "PORT",
            description = "The embedded broker's port on loopback. Default: any free one.")
    private int brokerPort;

    @Option(
            names = "--stages",
            paramLabel = "LIST",
            split = ",",
            converter = FlagConverters.StageNameConverter.class,
            description = "Some of ingest, model-builder, solver-service and alerting. Default: all.")
    private List<StageName> stages = new ArrayList<>();

    @Option(
            names = "--partitions",
            paramLabel = "N",
            converter = FlagConverters.Count.class,
            description =
                    "Of the topics that do not exist yet. Default: 12 with --kafka, or else as many as --threads.")
    private @Nullable Integer partitions;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = FlagConverters.Count.class,
            description = "For each stage. Default: 1.")
    private int threads = 1;

    @Option(
            names = "--alertmanager",
            paramLabel = "URL",
            description =
                    "An Alertmanager to send alerts to. Repeatable. HEADROOM_ALERTMANAGER_URL(_FILE) takes one with a password.")
    private List<String> alertmanagers = new ArrayList<>();

    @Option(names = "--external-url", paramLabel = "URL", description = "The dashboard's address in notifications.")
    private @Nullable String externalUrl;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            converter = FlagConverters.Address.class,
            description = "Default: 127.0.0.1:9740.")
    private InetSocketAddress listen =
            InstanceSettings.Http.onLoopback(InstanceSettings.Http.PORT).listen();

    @Option(
            names = "--allow-anonymous",
            description = "Answer anyone, under any host name, on routes that have no token.")
    private boolean allowAnonymous;

    @Option(names = "--data-dir", paramLabel = "FOLDER", description = "Default: ./headroom-data.")
    private Path dataDir = Path.of("headroom-data");

    @Override
    public Integer call() throws IOException {
        InstanceSettings settings = settings();
        // Not a constant: every command's class is loaded for parsing, and starting the log would slow the quick ones.
        Logger log = LoggerFactory.getLogger(RunCommand.class);
        return ShutdownSignals.runUntilSignal(() -> serve(settings, log), () -> log.info("Stopped."));
    }

    private int serve(InstanceSettings settings, Logger log) throws IOException, InterruptedException {
        try (RunningInstance instance = RunningInstance.start(settings)) {
            log.info("Dashboard and API: {}", instance.address());
            log.info(
                    "Kafka: {}{}",
                    instance.cluster().address(),
                    kafka == null ? " (embedded, data in " + dataDir + ")" : "");
            new CountDownLatch(1).await();
        }
        return 0;
    }

    private InstanceSettings settings() throws IOException {
        AccessControl accessControl = new AccessControl(
                Secrets.named("HEADROOM_READ_TOKEN").orElse(null),
                Secrets.named("HEADROOM_WRITE_TOKEN").orElse(null),
                allowAnonymous);
        List<URI> receivers = Stream.concat(alertmanagers.stream(), Secrets.named("HEADROOM_ALERTMANAGER_URL").stream())
                .map(url -> FlagConverters.url("--alertmanager", url))
                .toList();
        return new InstanceSettings(
                inputs(),
                new InstanceSettings.Kafka(
                        cluster(),
                        brokerPort,
                        Objects.requireNonNullElse(partitions, kafka == null ? threads : SHARED_PARTITIONS),
                        threads),
                stages.isEmpty() ? EnumSet.allOf(StageName.class) : EnumSet.copyOf(stages),
                new InstanceSettings.Http(
                        listen,
                        accessControl,
                        externalUrl == null ? null : FlagConverters.url("--external-url", externalUrl)),
                receivers,
                dataDir);
    }

    /**
     * A large fleet's config takes as long to read as the embedded broker does to recover, so a restart does both at once. Any other start
     * reads it first, and leaves nothing behind if it is wrong.
     */
    private Supplier<InstanceSettings.Inputs> inputs() {
        Supplier<InstanceSettings.Inputs> reader = () -> new InstanceSettings.Inputs(config.filter(), sources());
        if (kafka == null && DataFolder.hasBroker(dataDir)) {
            return new ReadAhead<>("reading the config", reader);
        }
        InstanceSettings.Inputs inputs = reader.get();
        return () -> inputs;
    }

    private PulledSources sources() {
        if (keyedBySystem && topics.isEmpty()) {
            throw new BadInputException("--keyed-by-system needs --topic, to say which topics are keyed so.");
        }
        SourceCredentials access = credentials.access();
        List<Scraper> targets = scrape.stream()
                .map(target -> Scraper.of(target, access, Duration.ofSeconds(10)))
                .toList();
        boolean none = prometheus == null
                && targets.isEmpty()
                && topics.isEmpty()
                && (stages.isEmpty() || stages.contains(StageName.INGEST));
        return new PulledSources(
                targets,
                scrapeInterval,
                none ? TopicSource.usual() : TopicSource.named(topics, keyedBySystem),
                prometheus == null
                        ? null
                        : new PrometheusSource(
                                prometheus,
                                access,
                                config.selectors(),
                                config.file().isPresent(),
                                history),
                config::discovered);
    }

    private @Nullable KafkaCluster cluster() throws IOException {
        if (kafka == null) {
            if (kafkaConfig != null) {
                throw new BadInputException("--kafka-config needs --kafka: the embedded broker takes no settings.");
            }

            return null;
        }
        if (!kafka.matches("[^\\s,]+:\\d+(,[^\\s,]+:\\d+)*")) {
            throw new BadInputException(
                    "--kafka needs HOST:PORT, or several with commas between, not \"" + kafka + "\".");
        }
        return kafkaConfig == null
                ? new KafkaCluster(kafka)
                : new KafkaCluster(kafka).withSettings(kafkaConfig, System.getenv());
    }
}
