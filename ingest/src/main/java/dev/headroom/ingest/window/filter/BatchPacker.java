package dev.headroom.ingest.window.filter;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.window.batch.BatchHeader;
import dev.headroom.ingest.window.batch.KeyedBatch;
import dev.headroom.ingest.window.batch.SampleBatch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts one group of samples into batches by system and shard. */
final class BatchPacker {
    private final SeriesExamples seriesExamples;
    private final Map<DestinationSystem, List<List<SampleBatch>>> systems = new LinkedHashMap<>();

    /** A shard's samples mostly come together, so the batch that took the last is kept at hand, with one of its routes. */
    private @Nullable SampleBatch lastBatch;

    private @Nullable SeriesRoute lastRoute;

    BatchPacker(SeriesExamples seriesExamples) {
        this.seriesExamples = seriesExamples;
    }

    void add(List<SeriesRoute> routes, Sample sample) {
        for (int i = 0; i < routes.size(); i++) {
            SeriesRoute route = routes.get(i);
            add(route, sample.millis(), sample.value(), sample.deltaMillis());
            if (route.destination().shards() > 1) {
                route.destination().clockTicks(sample.millis()).forEach(tick -> add(tick, sample.millis(), 0, 0));
            }
        }
    }

    /** A sample without a usable value goes to its stage only to be counted there, and so moves no shard's time. */
    void addInvalid(List<SeriesRoute> routes, Sample sample) {
        routes.forEach(route -> add(route, sample.millis(), Double.NaN, 0));
    }

    private void add(SeriesRoute route, long millis, double value, long deltaMillis) {
        SampleBatch batch = lastBatch;
        if (batch == null || lastRoute == null || !route.leadsToShardOf(lastRoute) || batch.isFull()) {
            batch = batchWithRoom(route);
            lastBatch = batch;
            lastRoute = route;
        }
        batch.add(route.seriesId(), route.description(), millis, value, deltaMillis);
    }

    private SampleBatch batchWithRoom(SeriesRoute route) {
        List<SampleBatch> batches = systems.computeIfAbsent(route.destination(), BatchPacker::noBatches)
                .get(route.shard());
        if (batches.isEmpty() || batches.get(batches.size() - 1).isFull()) {
            batches.add(new SampleBatch(route.destination().lastBatchSize()));
        }
        return batches.get(batches.size() - 1);
    }

    private static List<List<SampleBatch>> noBatches(DestinationSystem system) {
        List<List<SampleBatch>> shards = new ArrayList<>();
        while (shards.size() < system.shards()) {
            shards.add(new ArrayList<>());
        }
        return shards;
    }

    /** Headers are written last, once the whole group has had its chance to match. */
    List<KeyedBatch> finish() {
        List<KeyedBatch> finished = new ArrayList<>();
        systems.forEach((system, shards) -> {
            for (int shard = 0; shard < shards.size(); shard++) {
                for (SampleBatch batch : shards.get(shard)) {
                    system.packed(batch);
                    finished.add(new KeyedBatch(
                            system.systemSignals().key(shard),
                            system.header(BatchHeader.Kind.SAMPLES, shard, seriesExamples),
                            batch));
                }
            }
        });
        return finished;
    }
}
