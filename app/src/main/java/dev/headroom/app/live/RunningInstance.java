package dev.headroom.app.live;

import dev.headroom.alerting.delivery.AlertmanagerDelivery;
import dev.headroom.app.http.ApiServer;
import dev.headroom.app.http.WriteRoutes;
import dev.headroom.app.intake.SampleIntake;
import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.EmbeddedBroker;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.RecordFetcher;
import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.app.kafka.TopicLayout;
import dev.headroom.app.streams.StageName;
import dev.headroom.app.streams.StageRunner;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.web.ApiRoutes;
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
public final class RunningInstance implements AutoCloseable {
    private static final int MAX_WAITING_BATCHES = 200_000;
    private static final Duration READY_POLL = Duration.ofMillis(20);

    /** A stage that cannot start holds up the others for no longer. */
    private static final Duration LONGEST_HOLD = Duration.ofSeconds(30);

    private final CloseableStack started;
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final FleetState fleet = new FleetState();
    private final List<StageRunner> stages = new ArrayList<>();
    private final KafkaCluster cluster;
    private final KafkaHealthCheck kafka;
    private final ApiServer server;
    private volatile @Nullable OutputTopicsReader outputs;
    private volatile double ingestLag;

    public static RunningInstance start(InstanceSettings settings) throws IOException, InterruptedException {
        settings.http().accessControl().checkListening(settings.http().listen());
        CloseableStack started = new CloseableStack();
        try {
            return new RunningInstance(settings, started);
        } catch (IOException | InterruptedException | RuntimeException e) {
            started.close();
            throw e;
        }
    }

    private RunningInstance(InstanceSettings settings, CloseableStack started)
            throws IOException, InterruptedException {
        this.started = started;
        DataFolder folder = started.add(DataFolder.open(settings.dataDir()));
        KafkaCluster external = settings.kafka().cluster();
        cluster = external != null
                ? external
                : new KafkaCluster(started.add(EmbeddedBroker.start(
                                folder.broker(), settings.kafka().brokerPort()))
                        .address());
        InstanceSettings.Inputs inputs = settings.inputs().get();
        TopicLayout.create(cluster, settings.kafka().partitions(), StageRunner.changelogs(settings.stages()));
        kafka = started.add(new KafkaHealthCheck(cluster));
        startStages(
                settings,
                new StageRunner.Placement(
                        cluster,
                        folder.instance(),
                        folder.streams(),
                        settings.kafka().threads()));

        AcknowledgedProducer producer = started.add(new AcknowledgedProducer(cluster));
        SampleIntake intake = new SampleIntake(inputs.filter(), producer, Clock.systemUTC(), meters);
        server = started.add(new ApiServer(
                settings.http().listen(),
                settings.http().accessControl(),
                this::unready,
                new ApiRoutes(fleet, meters),
                new WriteRoutes(intake, this::overload)));
        URI link = Objects.requireNonNullElse(settings.http().externalUrl(), server.address());
        OutputTopicsReader following = new OutputTopicsReader(
                cluster,
                producer,
                fleet,
                started.add(
                        new WholeProjections(this::solves, started.add(new RecordFetcher(cluster)), folder.streams())),
                new AlertmanagerDelivery(settings.alertmanagers(), link, Clock.systemUTC()),
                () -> stages.stream().allMatch(StageRunner::running),
                meters);
        following.start().forEach(started::add);
        outputs = following;
        started.add(RestartingThread.start("starting", this::proceedOnceReady));
        inputs.sources().start(intake, cluster, folder.instance()).forEach(started::add);
    }

    private void startStages(InstanceSettings settings, StageRunner.Placement placement) {
        for (StageName name : settings.stages()) {
            StageRunner stage = started.add(new StageRunner(name, placement, meters));
            stages.add(stage);
            Gauge.builder("headroom.stage.lag.records", stage, StageRunner::lag)
                    .description("Records waiting for this instance's share of a stage.")
                    .tag("stage", name.toString())
                    .register(meters);
            stage.start();
            if (name == StageName.INGEST) {
                started.add(
                        RestartingThread.every(Duration.ofSeconds(1), "measuring lag", () -> ingestLag = stage.lag()));
            }
        }
        started.add(() -> stages.forEach(StageRunner::stop));
    }

    /** A stage that took up its input early would slow the others' restoring, and no new answer can come before that is done. */
    private void proceedOnceReady() throws InterruptedException {
        long deadline = System.nanoTime() + LONGEST_HOLD.toNanos();
        while (!unready().isEmpty() && System.nanoTime() < deadline) {
            Thread.sleep(READY_POLL.toMillis());
        }
        stages.forEach(StageRunner::proceed);
    }

    private boolean solves(int partition) {
        return stages.stream().anyMatch(stage -> stage.name() == StageName.SOLVER_SERVICE && stage.owns(partition));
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
        OutputTopicsReader following = outputs;
        if (following == null || !following.caughtUp()) {
            reasons.add("The latest projections and alerts are still being read.");
        }
        return reasons;
    }

    public URI address() {
        return server.address();
    }

    public KafkaCluster cluster() {
        return cluster;
    }

    public FleetState fleet() {
        return fleet;
    }

    @Override
    public void close() {
        started.close();
    }
}
