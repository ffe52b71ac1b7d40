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
    /**
     * The stored form. Rows are packed, since they are most of a snapshot. Each says how many values it has, which may be fewer than there
     * are columns.
     */
    public record Stored(List<EvidenceColumn> columns, byte[] rows) {}

    private final int capacity;

    /** Histories share it, so it is replaced and never changed. */
    private Map<EvidenceColumn, Integer> columns = Map.of();

    private final WindowTable rows;

    public RetainedWindows(int capacity) {
        this.capacity = capacity;
        this.rows = new WindowTable(capacity + 1);
    }

    public static RetainedWindows restore(Stored stored) {
        RetainedWindows evidence = new RetainedWindows(Thresholds.WINDOWS_KEPT);
        stored.columns().forEach(evidence::column);
        ByteBuffer in = ByteBuffer.wrap(stored.rows());
        while (in.hasRemaining()) {
            int row = evidence.rows.addRow(in.getLong(), in.getFloat(), in.getFloat());
            int values = in.getInt();
            for (int column = 0; column < values; column++) {
                evidence.rows.set(row, column, in.getFloat());
            }
        }
        return evidence;
    }

    public Stored store() {
        ByteBuffer out = ByteBuffer.allocate(rows.size() * (Long.BYTES + Float.BYTES * (3 + columns.size())));
        for (int row = 0; row < rows.size(); row++) {
            out.putLong(rows.endMillis(row)).putFloat(rows.seconds(row)).putFloat(rows.throughput(row));
            out.putInt(columns.size());
            for (int column = 0; column < columns.size(); column++) {
                out.putFloat(rows.get(row, column));
            }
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
        float throughput = 0;
        for (Map.Entry<EvidenceColumn, Double> entry : observation.entrySet()) {
            throughput += entry.getKey().measure() == Measure.THROUGHPUT
                    ? entry.getValue().floatValue()
                    : 0;
        }
        int row = rows.addRow(end.toEpochMilli(), (float) seconds, throughput);
        observation.forEach((variable, value) -> rows.set(row, column(variable), value.floatValue()));
        if (rows.size() > capacity) {
            rows.removeRows(leastTelling(), 1);
        }
    }

    public WindowHistory history() {
        return latest(rows.size());
    }

    public WindowHistory latest(int count) {
        int first = Math.max(0, rows.size() - count);
        double[][] byColumn = new double[columns.size()][];
        Arrays.setAll(byColumn, column -> rows.columnFrom(first, column));
        long[] ends = new long[rows.size() - first];
        double[] seconds = new double[ends.length];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = rows.endMillis(first + i);
            seconds[i] = rows.seconds(first + i);
        }
        return new WindowHistory(ends, seconds, columns, byColumn);
    }

    /** Drops what the stale variables said in windows that ended after one moment and by another. */
    public void forget(Instant after, Instant until, Predicate<EvidenceColumn> stale) {
        int[] during = Statistics.indices(
                rows.size(),
                row -> rows.endMillis(row) > after.toEpochMilli() && rows.endMillis(row) <= until.toEpochMilli());
        columns.forEach((variable, column) -> {
            if (stale.test(variable)) {
                Arrays.stream(during).forEach(row -> rows.set(row, column, Float.NaN));
            }
        });
    }

    public void keepLatest(int count) {
        rows.removeRows(0, Math.max(0, rows.size() - count));
    }

    /** Moves a workload's past into another's, as when it has become rare. */
    public void merge(String workload, String into) {
        int rate = column(Measure.THROUGHPUT.of(workload));
        int time = column(Measure.RESPONSE_TIME.of(workload));
        int intoRate = column(Measure.THROUGHPUT.of(into));
        int intoTime = column(Measure.RESPONSE_TIME.of(into));
        for (int row = 0; row < rows.size(); row++) {
            float moved = rows.get(row, rate);
            if (moved > 0) {
                double before = Statistics.orZero(rows.get(row, intoRate));
                double present = moved * rows.get(row, time) + (before > 0 ? before * rows.get(row, intoTime) : 0);
                rows.set(row, intoRate, (float) (before + moved));
                rows.set(row, intoTime, (float) (present / rows.get(row, intoRate)));
            }
            rows.set(row, rate, Float.NaN);
            rows.set(row, time, Float.NaN);
        }
    }

    /** Lets go of variables that no window holds any more. */
    public void compact() {
        Map<EvidenceColumn, Integer> used = new LinkedHashMap<>();
        for (EvidenceColumn variable : columns.keySet()) {
            if (rows.isEmpty(used.size())) {
                rows.removeColumn(used.size());
            } else {
                used.put(variable, used.size());
            }
        }
        columns = used.size() < columns.size() ? used : columns;
    }

    private int column(EvidenceColumn variable) {
        Integer known = columns.get(variable);
        if (known != null) {
            return known;
        }
        Map<EvidenceColumn, Integer> wider = new LinkedHashMap<>(columns);
        wider.put(variable, columns.size());
        columns = wider;
        rows.addColumn();
        return wider.size() - 1;
    }

    private int leastTelling() {
        if (rows.endMillis(rows.size() - 1) - rows.endMillis(0) > Thresholds.EVIDENCE_EXPIRY_MILLIS) {
            return 0;
        }
        double[] loads = new double[rows.size() - Thresholds.RECENT_WINDOWS_KEPT];
        for (int i = 0; i < loads.length; i++) {
            loads[i] = rows.throughput(i);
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
