package dev.headroom.app.live;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.alerting.AlertStage;
import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.project.ProjectionStage;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the topics hold after a run in which nothing fails, is stored or is resumed. */
final class Undisturbed {
    private final Map<String, List<Object>> outputs = new HashMap<>();

    Undisturbed(Path config, List<String> otlpRequests) {
        SeriesFilter filter = SeriesFilter.of(Config.read(config));
        List<Window> windows = new ArrayList<>();
        WindowReplay replay = new WindowReplay(filter, windows::add, rejection -> {}, note -> {});
        otlpRequests.forEach(request -> replay.accept(Decoders.otlp()
                .decode(request.getBytes(StandardCharsets.UTF_8), "test", Instant.EPOCH)
                .samples()));
        for (String system : filter.systems()) {
            List<Window> own = windows.stream()
                    .filter(window -> window.system().equals(system))
                    .toList();
            outputs.put(Topics.WINDOWS + system, List.copyOf(own));
            List<Assessment> assessments = run(ModelBuilder.FACTORY, system, own, Topics.BASELINES);
            List<Projection> projections = run(ProjectionStage.FACTORY, system, assessments, Topics.PROJECTIONS);
            run(AlertStage.FACTORY, system, projections, Topics.ALERTS);
        }
    }

    private <I, O> List<O> run(Stage.Factory<I, O> factory, String system, List<I> inputs, String topic) {
        Stage<I, O> stage = factory.resume(system, null);
        List<O> results = new ArrayList<>();
        inputs.forEach(input -> results.addAll(stage.accept(input)));
        outputs.put(topic + system, List.copyOf(results));
        return results;
    }

    List<JsonNode> records(String topic, String system) {
        return outputs.get(topic + system).stream()
                .map(record -> Json.read(Json.write(record), JsonNode.class))
                .toList();
    }
}
