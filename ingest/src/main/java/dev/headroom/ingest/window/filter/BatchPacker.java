package dev.headroom.ingest.window.filter;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.window.batch.BatchHeader;
import dev.headroom.ingest.window.batch.SampleBatch;
import dev.headroom.ingest.window.batch.SamplesRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts one group of samples into batches by system and shard. */
final class BatchPacker {
    private final SeriesExamples seriesExamples;
    private final Map<DestinationSystem, List<List<SampleBatch>>> systems = new LinkedHashMap<>();

    /** A system's samples mostly come together. */
    private @Nullable DestinationSystem lastSystem;

    private List<List<SampleBatch>> lastShards = List.of();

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
        List<SampleBatch> batches = shardsOf(route.destination()).get(route.shard());
        if (batches.isEmpty() || batches.get(batches.size() - 1).isFull()) {
            batches.add(new SampleBatch(route.destination().lastBatchSize()));
        }
        batches.get(batches.size() - 1).add(route.seriesId(), route.description(), millis, value, deltaMillis);
    }

    @SuppressWarnings("ReferenceEquality") // There is one object for each system.
    private List<List<SampleBatch>> shardsOf(DestinationSystem system) {
        if (system != lastSystem) {
            lastSystem = system;
            lastShards = systems.computeIfAbsent(system, BatchPacker::noBatches);
        }
        return lastShards;
    }

    private static List<List<SampleBatch>> noBatches(DestinationSystem system) {
        List<List<SampleBatch>> shards = new ArrayList<>();
        while (shards.size() < system.shards()) {
            shards.add(new ArrayList<>());
        }
        return shards;
    }

    /** Headers are written last, once the whole group has had its chance to match. */
    List<SamplesRecord> finish() {
        List<SamplesRecord> records = new ArrayList<>();
        systems.forEach((system, shards) -> {
            for (int shard = 0; shard < shards.size(); shard++) {
                for (SampleBatch batch : shards.get(shard)) {
                    system.packed(batch);
                    records.add(batch.toRecord(
                            system.systemSignals().key(shard),
                            system.header(BatchHeader.Kind.SAMPLES, shard, seriesExamples)));
                }
            }
        });
        return records;
    }
}
