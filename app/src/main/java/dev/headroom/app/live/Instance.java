package dev.headroom.app.live;

import dev.headroom.alerting.delivery.AlertmanagerDelivery;
import dev.headroom.app.http.Server;
import dev.headroom.app.http.WriteRoutes;
import dev.headroom.app.intake.Intake;
import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.EmbeddedBroker;
import dev.headroom.app.kafka.Outbox;
import dev.headroom.app.kafka.TopicLayout;
import dev.headroom.app.kafka.Worker;
import dev.headroom.app.streams.StageName;
import dev.headroom.app.streams.StageRunner;
import dev.headroom.solver.fleet.Fleet;
import dev.headroom.solver.web.Routes;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One running instance: Kafka, the stages, the sources and the HTTP server, wired together. */
public final class Instance implements AutoCloseable {
    private static final int MAX_WAITING_BATCHES = 200_000;

    private final Started started;
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Fleet fleet = new Fleet();
    private final List<StageRunner> stages = new ArrayList<>();
    private final Cluster cluster;
    private final KafkaWatch kafka;
    private final Server server;
    private volatile @Nullable Answers answers;
    private volatile double ingestLag;

    public static Instance start(Settings settings) throws IOException, InterruptedException {
        settings.http().guard().checkListening(settings.http().listen());
        Started started = new Started();
        try {
            return new Instance(settings, started);
        } catch (IOException | InterruptedException | RuntimeException e) {
            started.close();
            throw e;
        }
    }

    private Instance(Settings settings, Started started) throws IOException, InterruptedException {
        this.started = started;
        DataFolder folder = started.add(DataFolder.open(settings.dataDir()));
        Cluster external = settings.kafka().cluster();
        cluster = external != null
                ? external
                : new Cluster(started.add(EmbeddedBroker.start(
                                folder.broker(), settings.kafka().brokerPort()))
                        .address());
        TopicLayout.create(cluster, settings.kafka().partitions(), StageRunner.changelogs(settings.stages()));
        kafka = started.add(new KafkaWatch(cluster));
        startStages(
                settings,
                new StageRunner.Placement(
                        cluster,
                        folder.instance(),
                        folder.streams(),
                        settings.kafka().threads()));

        Outbox outbox = started.add(new Outbox(cluster));
        Intake intake = new Intake(settings.door(), outbox, Clock.systemUTC(), meters);
        server = started.add(new Server(
                settings.http().listen(),
                settings.http().guard(),
                this::unready,
                new Routes(fleet, meters),
                new WriteRoutes(intake, this::overload)));
        URI link = Objects.requireNonNullElse(settings.http().externalUrl(), server.address());
        Answers following = new Answers(
                cluster,
                outbox,
                fleet,
                new AlertmanagerDelivery(settings.alertmanagers(), link, Clock.systemUTC()),
                meters);
        following.start().forEach(started::add);
        answers = following;
        settings.sources().start(intake, cluster, folder.instance()).forEach(started::add);
    }

    private void startStages(Settings settings, StageRunner.Placement placement) {
        for (StageName name : settings.stages()) {
            StageRunner stage = started.add(new StageRunner(name, placement, meters));
            stages.add(stage);
            Gauge.builder("headroom.stage.lag.records", stage, StageRunner::lag)
                    .description("Records waiting for this instance's share of a stage.")
                    .tag("stage", name.toString())
                    .register(meters);
            stage.start();
            if (name == StageName.INGEST) {
                started.add(Worker.every(Duration.ofSeconds(1), "measuring lag", () -> ingestLag = stage.lag()));
            }
        }
        started.add(() -> stages.forEach(StageRunner::stop));
    }

    /** Samples that outlast the topic's retention would be lost, so senders are held off well before that. */
    private Optional<String> overload() {
        if (!kafka.answering()) {
            return Optional.of("Kafka does not answer.");
        }
        return ingestLag > MAX_WAITING_BATCHES ? Optional.of("Ingest is too far behind.") : Optional.empty();
    }

    /** Why this instance cannot do all of its work now; empty when it can. */
    public List<String> unready() {
        List<String> reasons = new ArrayList<>();
        if (!kafka.answering()) {
            reasons.add("Kafka does not answer.");
        }
        stages.stream()
                .filter(stage -> !stage.running())
                .forEach(stage -> reasons.add(stage.name() + " is starting or rebalancing."));
        Answers following = answers;
        if (following == null || !following.caughtUp()) {
            reasons.add("The latest projections and alerts are still being read.");
        }
        return reasons;
    }

    public URI address() {
        return server.address();
    }

    public Cluster cluster() {
        return cluster;
    }

    public Fleet fleet() {
        return fleet;
    }

    @Override
    public void close() {
        started.close();
    }
}
