package dev.headroom.benchmarks.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.window.WindowingOutput;
import dev.headroom.ingest.window.WindowingStage;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.queueing.model.Named;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** The thread CPU time of each step of ingestion, without Kafka, for 100 systems of 100 series that are all selected. */
public final class IngestCost {
    private static final int SYSTEMS = 100;
    private static final int SYSTEMS_PER_REQUEST = 20;
    private static final int WARM_SCRAPES = 60;
    private static final int SCRAPES = 100;
    private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

    private final SyntheticFleet fleet = new SyntheticFleet(SYSTEMS);
    private final SeriesFilter filter = SeriesFilter.of(Config.parse("fleet", fleet.config()));
    private final Decoder remoteWrite = Decoders.remoteWrite(null).orElseThrow();
    private final ObjectMapper bare = new ObjectMapper();
    private final Map<String, Stage<byte[], WindowingOutput>> stages = new HashMap<>();
    private final Map<String, Long> nanos = new LinkedHashMap<>();
    private long batchBytes;

    private IngestCost() {}

    public static void main(String[] arguments) throws Exception {
        IngestCost cost = new IngestCost();
        for (int scrape = -WARM_SCRAPES; scrape < SCRAPES; scrape++) {
            if (scrape == 0) {
                cost.nanos.clear();
                cost.batchBytes = 0;
            }
            for (int first = 0; first < SYSTEMS; first += SYSTEMS_PER_REQUEST) {
                cost.request(first, START.plusMillis(scrape * SyntheticFleet.STEP_MILLIS));
            }
        }
        double samples = (double) SCRAPES * SYSTEMS * SyntheticFleet.SERIES;
        cost.nanos.forEach((step, total) -> System.out.printf("%-32s %6.0f ns a sample%n", step, total / samples));
        System.out.printf("%-32s %6.0f bytes a sample%n", "batches, uncompressed", cost.batchBytes / samples);
    }

    private void request(int firstSystem, Instant time) throws Exception {
        byte[] body = fleet.remoteWrite(firstSystem, SYSTEMS_PER_REQUEST, time.toEpochMilli());
        List<Sample> samples = timed(
                "decode remote write 1.0",
                () -> remoteWrite.decode(body, "", time).samples());
        List<SamplesRecord> batches =
                timed("filter", () -> filter.admit(samples).batches());
        batchBytes += batches.stream().mapToInt(batch -> batch.bytes().length).sum();
        timed(
                "windowing",
                () -> batches.stream()
                        .map(batch -> stages.computeIfAbsent(batch.key(), key -> WindowingStage.resume(key, null))
                                .accept(batch.bytes()))
                        .toList());
        List<byte[]> records = samples.stream().map(IngestCost::adapterRecord).toList();
        timed(
                "decode adapter records",
                () -> records.stream()
                        .map(record -> Decoders.record().decode(record, "", time))
                        .toList());
        timed("only parse them, with Jackson", () -> {
            List<JsonNode> trees = new ArrayList<>();
            for (byte[] record : records) {
                trees.add(bare.readTree(record));
            }
            return trees;
        });
    }

    private static byte[] adapterRecord(Sample sample) {
        Map<String, Object> record = new TreeMap<>(Map.of(
                "timestamp", Instant.ofEpochMilli(sample.millis()).toString(),
                "value", Double.toString(sample.value()),
                "name", sample.series().name(),
                "labels",
                        Named.with(
                                sample.series().labels(),
                                "__name__",
                                sample.series().name())));
        return Json.write(record);
    }

    private <T> T timed(String step, Callable<T> work) throws Exception {
        long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        T result = work.call();
        nanos.merge(step, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before, Long::sum);
        return result;
    }
}
