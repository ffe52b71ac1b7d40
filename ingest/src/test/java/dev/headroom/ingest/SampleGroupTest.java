package dev.headroom.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SampleGroupTest {
    private static final long START = 1_767_225_600_000L;
    private static final List<List<Series>> TABLES = List.of(columns("a", "b", "sharded"), columns("a", "unknown"));
    private static final String CONFIG = """
            version: 1
            systems:
              a: {window: 1m, workloads: {all: {completions: 'requests_total{job="a"}'}}, resources: {cpu: {busy: 'busy{job="a"}'}}}
              both: {window: 1m, workloads: {all: {completions: 'requests_total{job=~"b|sharded"}'}}, resources: {cpu: {busy: 'busy{job="b"}'}}}
              sharded: {window: 1m, shards: 2, workloads: {all: {completions: 'requests_total{job="sharded"}'}}, resources: {cpu: {busy: 'busy{job="c"}'}}}
            """;

    private static List<Series> columns(String... jobs) {
        return IntStream.range(0, 4 * jobs.length)
                .mapToObj(i -> Series.parse("requests_total{job=\"" + jobs[i % jobs.length] + "\",pod=\"" + i + "\"}"))
                .toList();
    }

    /** Adds rows with gaps, and single samples, and returns what a plain list would hold. */
    private static List<Sample> addAtRandom(SampleGroup group, int rows, Random random) {
        List<Sample> plain = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            List<Series> columns = TABLES.get(random.nextInt(10) / 9);
            long millis = START + 15_000L * row;
            double[] values = random.doubles(columns.size())
                    .map(value -> value < 0.2 ? Double.NaN : value > 0.99 ? Double.POSITIVE_INFINITY : value)
                    .toArray();
            group.addRow(columns, millis, values);
            IntStream.range(0, values.length)
                    .filter(i -> !Double.isNaN(values[i]))
                    .forEach(i -> plain.add(new Sample(columns.get(i), millis, values[i])));
            if (random.nextInt(5) == 0) {
                plain.add(new Sample(columns.get(0), millis + 1, 7, random.nextInt(3) - 1));
                group.add(plain.get(plain.size() - 1));
            }
        }
        return plain;
    }

    private static List<String> records(List<Sample> samples) {
        SeriesFilter.Admitted admitted =
                SeriesFilter.of(Config.parse("config", CONFIG)).admit(samples);
        return admitted.batches().stream()
                .map(batch -> admitted.selected() + batch.key() + HexFormat.of().formatHex(batch.bytes()))
                .toList();
    }

    @Test
    void itHoldsWhatWasAddedSinceItWasLastCleared() {
        Random random = new Random(1);
        SampleGroup group = new SampleGroup(0);
        for (int i = 0; i < 200; i++) {
            group.clear();

            List<Sample> plain = addAtRandom(group, random.nextInt(20), random);

            assertThat(group).isEqualTo(plain);
        }
    }

    @Test
    void aColumnWithoutAValueIsNoSeriesOfTheGroup() {
        List<Series> columns = TABLES.get(0).subList(0, 2);
        SampleGroup group = new SampleGroup(0);

        group.addRow(columns, START, new double[] {Double.NaN, 1});
        group.addRow(columns, START + 1, new double[] {Double.NaN, 2});

        assertThat(group.series()).containsExactly(columns.get(1));
    }

    @Test
    void rowsArePackedIntoTheSameRecordsAsTheirSamplesOneByOne() {
        SampleGroup group = new SampleGroup(0);
        List<Sample> plain = addAtRandom(group, 8000, new Random(2));

        List<String> records = records(group);

        assertThat(records).as("some batch must fill").hasSizeGreaterThan(4);
        assertThat(records.equals(records(plain))).isTrue();
    }
}
