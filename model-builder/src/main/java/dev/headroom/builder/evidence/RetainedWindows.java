package dev.headroom.builder.evidence;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The windows that a system's baseline is learned from: all recent ones, and a sample of older ones spread over the
 * loads seen.
 *
 * <p>When it is full, the oldest window of the most crowded band of load goes. Rare loads therefore stay longest, and
 * the very heaviest stay until they expire.
 */
public final class RetainedWindows {

    /** Values are in the order of {@link #columns}; a row ends early if columns were added after it. */
    private record Row(long endMillis, float seconds, float throughput, float[] values) {
        float get(int column) {
            return column < values.length ? values[column] : Float.NaN;
        }
    }

    /** The stored form. Rows are packed, since they are most of a snapshot. */
    public record Stored(List<EvidenceColumn> columns, byte[] rows) {}

    private final int capacity;

    /** Histories share it, so it is replaced and never changed. */
    private Map<EvidenceColumn, Integer> columns = Map.of();

    private final List<Row> rows = new ArrayList<>();

    public RetainedWindows(int capacity) {
        this.capacity = capacity;
    }

    public static RetainedWindows restore(Stored stored) {
        RetainedWindows evidence = new RetainedWindows(Thresholds.WINDOWS_KEPT);
        stored.columns().forEach(evidence::column);
        ByteBuffer in = ByteBuffer.wrap(stored.rows());
        while (in.hasRemaining()) {
            Row row = new Row(in.getLong(), in.getFloat(), in.getFloat(), new float[in.getInt()]);
            in.asFloatBuffer().get(row.values());
            in.position(in.position() + Float.BYTES * row.values().length);
            evidence.rows.add(row);
        }
        return evidence;
    }

    public Stored store() {
        ByteBuffer out = ByteBuffer.allocate(rows.stream()
                .mapToInt(row -> Long.BYTES + Float.BYTES * (3 + row.values().length))
                .sum());
        for (Row row : rows) {
            out.putLong(row.endMillis()).putFloat(row.seconds()).putFloat(row.throughput());
            out.putInt(row.values().length).asFloatBuffer().put(row.values());
            out.position(out.position() + Float.BYTES * row.values().length);
        }
        return new Stored(List.copyOf(columns.keySet()), out.array());
    }

    public int size() {
        return rows.size();
    }

    /** Those that have a column of throughputs, in the order of the columns. */
    public List<String> workloads() {
        List<String> workloads = new ArrayList<>(columns.size());
        for (EvidenceColumn variable : columns.keySet()) {
            if (variable.measure() == Measure.THROUGHPUT) {
                workloads.add(variable.name());
            }
        }
        return workloads;
    }

    public void add(Instant end, double seconds, Map<EvidenceColumn, Double> observation) {
        float[] values = new float[columns.size() + observation.size()];
        Arrays.fill(values, Float.NaN);
        float throughput = 0;
        for (Map.Entry<EvidenceColumn, Double> entry : observation.entrySet()) {
            float value = entry.getValue().floatValue();
            values[column(entry.getKey())] = value;
            throughput += entry.getKey().measure() == Measure.THROUGHPUT ? value : 0;
        }
        rows.add(new Row(end.toEpochMilli(), (float) seconds, throughput, Arrays.copyOf(values, columns.size())));
        if (rows.size() > capacity) {
            rows.remove(leastTelling());
        }
    }

    public WindowHistory history() {
        return latest(rows.size());
    }

    public WindowHistory latest(int count) {
        List<Row> part = rows.subList(Math.max(0, rows.size() - count), rows.size());
        double[][] byColumn = Statistics.zeros(columns.size(), part.size());
        for (int i = 0; i < part.size(); i++) {
            Row row = part.get(i);
            for (int column = 0; column < byColumn.length; column++) {
                byColumn[column][i] = row.get(column);
            }
        }

        long[] ends = new long[part.size()];
        double[] seconds = new double[part.size()];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = part.get(i).endMillis();
            seconds[i] = part.get(i).seconds();
        }
        return new WindowHistory(ends, seconds, columns, byColumn);
    }

    /** Drops what the stale variables said in windows that ended after one moment and by another. */
    public void forget(Instant after, Instant until, Predicate<EvidenceColumn> stale) {
        columns.forEach((variable, column) -> {
            if (stale.test(variable)) {
                rows.stream()
                        .filter(row -> row.endMillis() > after.toEpochMilli()
                                && row.endMillis() <= until.toEpochMilli()
                                && column < row.values().length)
                        .forEach(row -> row.values()[column] = Float.NaN);
            }
        });
    }

    public void keepLatest(int count) {
        rows.subList(0, Math.max(0, rows.size() - count)).clear();
    }

    /** Moves a workload's past into another's, as when it has become rare. */
    public void merge(String workload, String into) {
        int rate = column(Measure.THROUGHPUT.of(workload));
        int time = column(Measure.RESPONSE_TIME.of(workload));
        int intoRate = column(Measure.THROUGHPUT.of(into));
        int intoTime = column(Measure.RESPONSE_TIME.of(into));
        rows.replaceAll(row -> {
            float[] values = new float[columns.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = row.get(i);
            }
            if (values[rate] > 0) {
                double before = Statistics.orZero(values[intoRate]);
                double present = values[rate] * values[time] + (before > 0 ? before * values[intoTime] : 0);
                values[intoRate] = (float) (before + values[rate]);
                values[intoTime] = (float) (present / values[intoRate]);
            }
            values[rate] = Float.NaN;
            values[time] = Float.NaN;
            return new Row(row.endMillis(), row.seconds(), row.throughput(), values);
        });
    }

    /** Lets go of variables that no window holds any more. */
    public void compact() {
        Map<EvidenceColumn, Integer> used = new LinkedHashMap<>(columns);
        used.values().removeIf(column -> rows.stream().allMatch(row -> Float.isNaN(row.get(column))));
        if (used.size() < columns.size()) {
            columns = Map.of();
            used.keySet().forEach(this::column);
            rows.replaceAll(row -> {
                float[] values = new float[used.size()];
                used.forEach((variable, old) -> values[column(variable)] = row.get(old));
                return new Row(row.endMillis(), row.seconds(), row.throughput(), values);
            });
        }
    }

    private int column(EvidenceColumn variable) {
        Integer known = columns.get(variable);
        if (known != null) {
            return known;
        }
        Map<EvidenceColumn, Integer> wider = new LinkedHashMap<>(columns);
        wider.put(variable, columns.size());
        columns = wider;
        return wider.size() - 1;
    }

    private int leastTelling() {
        if (rows.get(rows.size() - 1).endMillis() - rows.get(0).endMillis() > Thresholds.EVIDENCE_EXPIRY_MILLIS) {
            return 0;
        }
        double[] loads = new double[rows.size() - Thresholds.RECENT_WINDOWS_KEPT];
        for (int i = 0; i < loads.length; i++) {
            loads[i] = rows.get(i).throughput();
        }
        double peak = Statistics.largest(loads, Thresholds.PEAK_WINDOWS_KEPT + 1);
        int[] crowd = new int[Thresholds.LOAD_BANDS];
        int[] oldest = new int[Thresholds.LOAD_BANDS];
        int fullest = 0;
        for (int i = 0; i < loads.length; i++) {
            if (loads[i] <= peak) {
                int band = Math.min(Thresholds.LOAD_BANDS - 1, (int) (Thresholds.LOAD_BANDS * loads[i] / peak));
                oldest[band] = crowd[band]++ == 0 ? i : oldest[band];
                fullest = crowd[band] > crowd[fullest] ? band : fullest;
            }
        }
        return oldest[fullest];
    }
}
