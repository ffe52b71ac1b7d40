package dev.headroom.app.streams;

import dev.headroom.alerting.AlertStage;
import dev.headroom.app.kafka.DroppedSamples;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.window.WindowingOutput;
import dev.headroom.ingest.window.WindowingStage;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.solver.project.ProjectionStage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Which logic each stage runs, and between which topics. */
final class StageDefinitions {
    private static final Logger LOG = LoggerFactory.getLogger(StageDefinitions.class);

    private StageDefinitions() {}

    static StageDefinition<?, ?> of(StageName stage, MeterRegistry meters) {
        return switch (stage) {
            case INGEST -> ingest(meters);
            case MODEL_BUILDER ->
                new StageDefinition<>(
                        stage,
                        "evidence",
                        Topics.WINDOWS,
                        json -> Json.read(json, Window.class),
                        ModelBuilder.FACTORY,
                        assessment -> List.of(OutgoingRecord.json(Topics.BASELINES, assessment.system(), assessment)));
            case SOLVER_SERVICE ->
                new StageDefinition<>(
                        stage,
                        "outlook",
                        Topics.BASELINES,
                        json -> Json.read(json, Assessment.class),
                        ProjectionStage.FACTORY,
                        projection ->
                                List.of(OutgoingRecord.json(Topics.PROJECTIONS, projection.system(), projection)));
            case ALERTING ->
                new StageDefinition<>(
                        stage,
                        "alerts",
                        Topics.PROJECTIONS,
                        // No rule reads these, and they are most of a record.
                        Json.readerWithout(
                                Projection.class,
                                new Json.Fields(Projection.class, "curves", "model", "history", "score"),
                                new Json.Fields(BaselineStatus.class, "demands", "checks"),
                                new Json.Fields(Forecast.class, "days")),
                        AlertStage.FACTORY,
                        alert -> List.of(OutgoingRecord.json(Topics.ALERTS, alert.system(), alert)));
        };
    }

    private static StageDefinition<byte[], WindowingOutput> ingest(MeterRegistry meters) {
        Map<DropReason, Counter> dropped = new EnumMap<>(DropReason.class);
        for (DropReason cause : DropReason.values()) {
            dropped.put(cause, DroppedSamples.counter(cause, meters));
        }
        Set<String> told = ConcurrentHashMap.newKeySet();
        return new StageDefinition<>(
                StageName.INGEST, "windows", Topics.SAMPLES, Function.identity(), WindowingStage::resume, outcome -> {
                    if (outcome instanceof WindowingOutput.Closed closed) {
                        return List.of(OutgoingRecord.json(
                                Topics.WINDOWS, closed.window().system(), closed.window()));
                    }
                    if (outcome instanceof WindowingOutput.Forwarded shard) {
                        return List.of(OutgoingRecord.of(shard.batch()));
                    }
                    WindowingOutput.Dropped drop = (WindowingOutput.Dropped) outcome;
                    Objects.requireNonNull(dropped.get(drop.cause())).increment(drop.samples());
                    if (told.add(drop.cause() + drop.system())) {
                        LOG.atLevel(DroppedSamples.isRoutine(drop.cause()) ? Level.INFO : Level.WARN)
                                .log(
                                        "{}: {} samples {}. Further ones are counted in headroom_dropped_samples_total.",
                                        drop.system(),
                                        drop.samples(),
                                        drop.cause().explanation());
                    }
                    return List.of();
                });
    }
}
