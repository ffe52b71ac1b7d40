package dev.headroom.ingest.window.filter;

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

    private final SeriesRoute[][] routes;
    /** Where the last sample of a series went, if that is all that the next one needs. */
    private final @Nullable SampleBatch[] onlyBatch;

    private final int[] numberInBatch;
    /** A shard's samples mostly come together, so the batch that took the last is kept at hand, with one of its routes. */
    private @Nullable SampleBatch lastBatch;

    private @Nullable SeriesRoute lastRoute;

    /** @param routes by the number of a series in its group */
    BatchPacker(SeriesExamples seriesExamples, SeriesRoute[][] routes) {
        this.seriesExamples = seriesExamples;
        this.routes = routes;
        onlyBatch = new SampleBatch[routes.length];
        numberInBatch = new int[routes.length];
    }

    /** Returns whether the series has any route. */
    boolean add(int series, long millis, double value, long deltaMillis) {
        SampleBatch batch = onlyBatch[series];
        if (batch == null || batch.isFull()) {
            return addByRoutes(series, millis, value, deltaMillis);
        }
        batch.add(numberInBatch[series], millis, value, deltaMillis);
        return true;
    }

    private boolean addByRoutes(int series, long millis, double value, long deltaMillis) {
        for (SeriesRoute route : routes[series]) {
            int number = add(route, millis, value, deltaMillis);
            if (route.destination().shards() > 1) {
                route.destination().clockTicks(millis).forEach(tick -> add(tick, millis, 0, 0));
            } else if (routes[series].length == 1) {
                onlyBatch[series] = lastBatch;
                numberInBatch[series] = number;
            }
        }
        return routes[series].length > 0;
    }

    /** A sample without a usable value goes to its stage only to be counted there, and so moves no shard's time. */
    void addInvalid(int series, long millis) {
        for (SeriesRoute route : routes[series]) {
            add(route, millis, Double.NaN, 0);
        }
    }

    /** Returns the series' number in {@link #lastBatch}. */
    private int add(SeriesRoute route, long millis, double value, long deltaMillis) {
        SampleBatch batch = lastBatch;
        if (batch == null || lastRoute == null || !route.leadsToShardOf(lastRoute) || batch.isFull()) {
            batch = batchWithRoom(route);
            lastBatch = batch;
            lastRoute = route;
        }
        int number = batch.numberOf(route.seriesId(), route.description());
        batch.add(number, millis, value, deltaMillis);
        return number;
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
