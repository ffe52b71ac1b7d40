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
    private final Map<DestinationSystem, List<List<Entry>>> systems = new LinkedHashMap<>();

    /** A system's samples mostly come together. */
    private @Nullable DestinationSystem lastSystem;

    private List<List<Entry>> lastShards = List.of();

    private record Entry(SeriesRoute route, Sample sample) {}

    BatchPacker(SeriesExamples seriesExamples) {
        this.seriesExamples = seriesExamples;
    }

    void add(List<SeriesRoute> routes, Sample sample) {
        for (int i = 0; i < routes.size(); i++) {
            DestinationSystem system = routes.get(i).destination();
            List<List<Entry>> shards = shardsOf(system);
            shards.get(routes.get(i).shard()).add(new Entry(routes.get(i), sample));
            if (shards.size() > 1) {
                for (SeriesRoute tick : system.clockTicks(sample.millis())) {
                    shards.get(tick.shard()).add(new Entry(tick, new Sample(sample.series(), sample.millis(), 0)));
                }
            }
        }
    }

    /** A sample without a usable value goes to its stage only to be counted there, and so moves no shard's time. */
    void addInvalid(List<SeriesRoute> routes, Sample sample) {
        for (SeriesRoute route : routes) {
            shardsOf(route.destination())
                    .get(route.shard())
                    .add(new Entry(route, new Sample(sample.series(), sample.millis(), Double.NaN)));
        }
    }

    @SuppressWarnings("ReferenceEquality") // There is one object for each system.
    private List<List<Entry>> shardsOf(DestinationSystem system) {
        if (system != lastSystem) {
            lastSystem = system;
            lastShards = systems.computeIfAbsent(system, BatchPacker::noEntries);
        }
        return lastShards;
    }

    private static List<List<Entry>> noEntries(DestinationSystem system) {
        List<List<Entry>> shards = new ArrayList<>();
        while (shards.size() < system.shards()) {
            shards.add(new ArrayList<>());
        }
        return shards;
    }

    /** Headers are written last, once the whole group has had its chance to match. */
    List<SamplesRecord> finish() {
        List<SamplesRecord> batches = new ArrayList<>();
        systems.forEach((system, shards) -> {
            for (int shard = 0; shard < shards.size(); shard++) {
                List<Entry> entries = shards.get(shard);
                for (int at = 0; at < entries.size(); ) {
                    SampleBatch batch = new SampleBatch(
                            system.systemSignals().key(shard),
                            system.header(BatchHeader.Kind.SAMPLES, shard, seriesExamples),
                            entries.size() - at);
                    for (; at < entries.size() && !batch.isFull(); at++) {
                        Sample sample = entries.get(at).sample();
                        SeriesRoute route = entries.get(at).route();
                        batch.add(
                                route.seriesId(),
                                route.description(),
                                sample.millis(),
                                sample.value(),
                                sample.deltaMillis());
                    }
                    batches.add(batch.toBatch());
                }
            }
        });
        return batches;
    }
}
