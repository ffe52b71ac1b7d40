package dev.headroom.app.streams;

import dev.headroom.alerting.AlertStage;
import dev.headroom.app.kafka.DroppedSamples;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.window.Outcome;
import dev.headroom.ingest.window.Windowing;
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
final class Links {
    private static final Logger LOG = LoggerFactory.getLogger(Links.class);

    private Links() {}

    static Link<?, ?> of(StageName stage, MeterRegistry meters) {
        return switch (stage) {
            case INGEST -> ingest(meters);
            case MODEL_BUILDER ->
                new Link<>(
                        stage,
                        "evidence",
                        Topics.WINDOWS,
                        json -> Json.read(json, Window.class),
                        ModelBuilder.FACTORY,
                        assessment -> List.of(Outgoing.json(Topics.BASELINES, assessment.system(), assessment)));
            case SOLVER_SERVICE ->
                new Link<>(
                        stage,
                        "outlook",
                        Topics.BASELINES,
                        json -> Json.read(json, Assessment.class),
                        ProjectionStage.FACTORY,
                        projection -> List.of(Outgoing.json(Topics.PROJECTIONS, projection.system(), projection)));
            case ALERTING ->
                new Link<>(
                        stage,
                        "alerts",
                        Topics.PROJECTIONS,
                        json -> Json.read(json, Projection.class),
                        AlertStage.FACTORY,
                        alert -> List.of(Outgoing.json(Topics.ALERTS, alert.system(), alert)));
        };
    }

    private static Link<byte[], Outcome> ingest(MeterRegistry meters) {
        Map<Outcome.Cause, Counter> dropped = new EnumMap<>(Outcome.Cause.class);
        for (Outcome.Cause cause : Outcome.Cause.values()) {
            dropped.put(cause, DroppedSamples.counter(cause, meters));
        }
        Set<String> told = ConcurrentHashMap.newKeySet();
        return new Link<>(
                StageName.INGEST, "windows", Topics.SAMPLES, Function.identity(), Windowing::resume, outcome -> {
                    if (outcome instanceof Outcome.Closed closed) {
                        return List.of(
                                Outgoing.json(Topics.WINDOWS, closed.window().system(), closed.window()));
                    }
                    if (outcome instanceof Outcome.Forwarded shard) {
                        return List.of(Outgoing.of(shard.batch()));
                    }
                    Outcome.Dropped drop = (Outcome.Dropped) outcome;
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
