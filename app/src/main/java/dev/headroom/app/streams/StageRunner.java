package dev.headroom.app.streams;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.app.kafka.TopicLayout;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One stage as a Kafka Streams application of its own, exactly once, so that any set of stages can run in any instance.
 *
 * <p>State is restored from its changelog, so nothing on local disk is needed to resume.
 */
public final class StageRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StageRunner.class);

    /** @param instance a name for this instance that stays across restarts */
    public record Placement(KafkaCluster cluster, String instance, Path folder, int threads) {}

    private final StageName name;
    private final String input;
    private final ExecutorService stepThreads;
    private final WorkerPool workers;
    private final KafkaStreams streams;
    private final AtomicReference<String> lastTrouble = new AtomicReference<>("");
    private boolean waiting = true;

    public StageRunner(StageName name, Placement placement, MeterRegistry meters) {
        this(StageDefinitions.of(name, meters), placement, meters);
    }

    StageRunner(StageDefinition<?, ?> definition, Placement placement, MeterRegistry meters) {
        this.name = definition.stage();
        this.input = definition.input();
        this.stepThreads = Executors.newCachedThreadPool(RestartingThread.daemons(name + " step"));
        // The other stages' work is bounded by the size of a record, and less than a hand-over would cost.
        boolean solves = name == StageName.MODEL_BUILDER || name == StageName.SOLVER_SERVICE;
        this.workers = new WorkerPool(solves ? stepThreads : Runnable::run);
        this.streams =
                new KafkaStreams(topology(definition, workers, placement.folder(), meters), settings(name, placement));
        streams.setUncaughtExceptionHandler(failure -> {
            String trouble = placement.cluster().explain(failure);
            if (!lastTrouble.getAndSet(trouble).equals(trouble)) {
                LOG.warn("{} is starting again from its last commit: {}", name, trouble);
            }
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
    }

    /** By name, the changelogs of some stages, each with its stage's input topic. */
    public static Map<String, String> changelogs(Set<StageName> stages) {
        return stages.stream()
                .map(stage -> StageDefinitions.of(stage, new SimpleMeterRegistry()))
                .collect(Collectors.toMap(
                        definition -> definition.stage().group() + "-" + definition.store() + "-changelog",
                        StageDefinition::input));
    }

    static <I, O> Topology topology(
            StageDefinition<I, O> definition, WorkerPool workers, Path folder, MeterRegistry meters) {
        String step = definition.store();
        ProcessorSupplier<String, byte[], String, OutgoingRecord> processor =
                () -> new StageProcessor<>(definition, workers, meters);
        TopicNameExtractor<String, OutgoingRecord> topic = (key, output, context) -> output.topic();
        return new Topology()
                .addSource(
                        step + "-in",
                        Serdes.String().deserializer(),
                        Serdes.ByteArray().deserializer(),
                        definition.input())
                .addProcessor(step, processor, step + "-in")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        new SpillingStore.Supplier(step, folder), Serdes.String(), Serdes.ByteArray())
                                .withLoggingEnabled(TopicLayout.CHANGELOG),
                        step)
                .addSink(step + "-out", topic, Serdes.String().serializer(), (unused, output) -> output.value(), step);
    }

    private static Properties settings(StageName name, Placement placement) {
        Map<String, Object> own = new HashMap<>();
        own.put(StreamsConfig.APPLICATION_ID_CONFIG, name.group());
        own.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        own.put(StreamsConfig.STATE_DIR_CONFIG, placement.folder().toString());
        own.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, placement.threads());
        own.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
        own.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class);
        own.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 100);
        // Move work to a new instance at once: restoring is quicker than waiting for a warm copy.
        own.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);
        own.put(StreamsConfig.mainConsumerPrefix("group.instance.id"), placement.instance());
        own.put(StreamsConfig.mainConsumerPrefix("session.timeout.ms"), KafkaCluster.SESSION_MILLIS);
        own.put(StreamsConfig.mainConsumerPrefix("heartbeat.interval.ms"), 1_000);
        own.put(StreamsConfig.mainConsumerPrefix("max.poll.records"), 100);
        own.put(StreamsConfig.consumerPrefix("fetch.max.bytes"), KafkaCluster.MAX_RECORD_BYTES);
        own.put(StreamsConfig.restoreConsumerPrefix("fetch.max.wait.ms"), 50);
        own.put(StreamsConfig.producerPrefix("compression.type"), "lz4");
        own.put(StreamsConfig.producerPrefix("batch.size"), 128 << 10);
        own.put(StreamsConfig.producerPrefix("buffer.memory"), 2L * KafkaCluster.MAX_RECORD_BYTES);
        own.put(StreamsConfig.producerPrefix("max.request.size"), KafkaCluster.MAX_RECORD_BYTES);
        return placement.cluster().settings(own);
    }

    /** Restores its state, and takes no input until it may {@link #proceed}. */
    public void start() {
        streams.setStateListener((now, before) -> pauseIfWaiting(now));
        streams.start();
    }

    public synchronized void proceed() {
        waiting = false;
        streams.resume();
    }

    /** A pause stops restoring too, so it lasts only while there is nothing to restore. */
    private synchronized void pauseIfWaiting(KafkaStreams.State state) {
        if (waiting && state == KafkaStreams.State.RUNNING) {
            streams.pause();
        } else if (waiting) {
            streams.resume();
        }
    }

    public StageName name() {
        return name;
    }

    public boolean running() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Whether this instance's share of the stage includes a partition of its input. */
    public boolean owns(int partition) {
        return streams.metadataForLocalThreads().stream()
                .flatMap(thread -> thread.activeTasks().stream())
                .anyMatch(task -> task.taskId().partition() == partition);
    }

    /** Records that wait for this instance's share of the stage. */
    public double lag() {
        return workers.waiting()
                + streams.metrics().entrySet().stream()
                        .filter(metric -> metric.getKey().name().equals("records-lag"))
                        .filter(metric -> input.equals(metric.getKey().tags().get("topic")))
                        .mapToDouble(metric ->
                                metric.getValue().metricValue() instanceof Double lag && Double.isFinite(lag) ? lag : 0)
                        .sum();
    }

    /** Begins to stop, so that several stages can do so side by side. */
    public void stop() {
        close(Duration.ZERO);
    }

    @Override
    public void close() {
        close(Duration.ofSeconds(10));
        stepThreads.shutdownNow();
    }

    private void close(Duration patience) {
        streams.close(CloseOptions.timeout(patience)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
