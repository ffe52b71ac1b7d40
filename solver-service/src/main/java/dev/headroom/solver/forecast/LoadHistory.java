package dev.headroom.solver.forecast;

import dev.headroom.contracts.TrafficEvent;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each workload's mean load in each of the last six weeks' hours, and the peaks of their total for longer. An hour without enough
 * data is NaN.
 */
public final class LoadHistory {
    static final int HOURS = 6 * 7 * 24;
    public static final int SECONDS_AN_HOUR = 3600;
    private static final int BUSY_HOUR_WITHIN = 14 * 24;
    private static final int MOST_WORKLOADS = 48;
    private static final double LEAST_SECONDS = SECONDS_AN_HOUR / 4.0;

    private final Map<String, Series> series = new LinkedHashMap<>();
    private final DailyPeaks peaks;
    private long hour;
    private BurstFactor bursts;
    private @Nullable Hour busiestWindow;

    /**
     * @param hour the one being filled, counted from the epoch
     * @param peaks absent from the state of earlier releases, whose six weeks of hours then give them
     * @param busiestWindow kept only while no hour is on record
     */
    public record Stored(
            long hour,
            Map<String, StoredSeries> workloads,
            DailyPeaks.@Nullable Stored peaks,
            @Nullable BurstFactor bursts,
            @Nullable Hour busiestWindow) {
        public static final Stored EMPTY = new Stored(0, Map.of(), null, null, null);
    }

    /** @param hours big-endian floats, oldest first */
    public record StoredSeries(byte[] hours, double sum, double seconds) {}

    private static final class Series {
        private float[] hours = {};
        private double sum;
        private double seconds;

        void advance(int count) {
            float[] longer = Arrays.copyOf(hours, hours.length + count);
            Arrays.fill(longer, hours.length, longer.length, Float.NaN);
            if (seconds >= LEAST_SECONDS) {
                longer[hours.length] = (float) (sum / seconds);
            }
            hours = Arrays.copyOfRange(longer, Math.max(0, longer.length - HOURS), longer.length);
            sum = 0;
            seconds = 0;
        }

        /** Zero for an hour that was not measured. */
        double loadAgo(int ago) {
            return ago < hours.length && hours[hours.length - 1 - ago] > 0 ? hours[hours.length - 1 - ago] : 0;
        }

        boolean isIdle() {
            for (float load : hours) {
                if (load > 0) {
                    return false;
                }
            }
            return true;
        }
    }

    public LoadHistory(Stored stored) {
        hour = stored.hour();
        busiestWindow = stored.busiestWindow();
        bursts = Objects.requireNonNullElse(stored.bursts(), BurstFactor.NONE);
        stored.workloads().forEach((name, kept) -> {
            Series one = new Series();
            one.hours = new float[kept.hours().length / Float.BYTES];
            ByteBuffer.wrap(kept.hours()).asFloatBuffer().get(one.hours);
            one.sum = kept.sum();
            one.seconds = kept.seconds();
            series.put(name, one);
        });
        DailyPeaks.Stored keptPeaks = stored.peaks();
        peaks = keptPeaks == null ? new DailyPeaks() : new DailyPeaks(keptPeaks);
        for (int ago = HOURS - 1; keptPeaks == null && ago >= 0; ago--) {
            peaks.add(hour - 1 - ago, totalAgo(ago));
        }
    }

    public Stored stored() {
        Map<String, StoredSeries> kept = new LinkedHashMap<>();
        series.forEach((name, one) -> {
            ByteBuffer bytes = ByteBuffer.allocate(one.hours.length * Float.BYTES);
            bytes.asFloatBuffer().put(one.hours);
            kept.put(name, new StoredSeries(bytes.array(), one.sum, one.seconds));
        });
        return new Stored(hour, kept, peaks.stored(), bursts, busiestWindow);
    }

    /** Adds a window's loads. A workload that is absent had none, unless it is among the unmeasured. */
    public void add(Instant start, Instant end, Map<String, Double> loads, Set<String> unmeasured) {
        if (series.isEmpty() && loads.isEmpty()) {
            // Time starts with the first load, which may be of a history that is older than these empty windows.
            return;
        }
        double until = end.toEpochMilli() / 1000.0;
        double from = Math.max(start.toEpochMilli() / 1000.0, Math.max(hour * 3600.0, until - HOURS * 3600.0));
        while (from < until) {
            advanceTo((long) (from / SECONDS_AN_HOUR));
            for (String name : loads.keySet()) {
                if (series.size() < MOST_WORKLOADS) {
                    series.computeIfAbsent(name, unused -> new Series());
                }
            }
            double seconds = Math.min(until, (hour + 1) * 3600.0) - from;
            bursts = bursts.withWindow(
                    WorkloadIntensities.total(loads),
                    Duration.between(start, end).toMillis() / 1000.0);
            series.forEach((name, one) -> {
                if (!loads.isEmpty() && !unmeasured.contains(name)) {
                    one.sum += seconds * loads.getOrDefault(name, 0.0);
                    one.seconds += seconds;
                }
            });
            from = Math.min(until, (hour + 1) * 3600.0);
        }
        advanceTo((long) (until / SECONDS_AN_HOUR));
        if (hasAnHourOfLoad()) {
            busiestWindow = null;
        } else if (busiestWindow == null
                || WorkloadIntensities.total(loads) > WorkloadIntensities.total(busiestWindow.loads())) {
            Map<String, Double> kept = new TreeMap<>(loads);
            kept.keySet().retainAll(series.keySet());
            busiestWindow = new Hour(end, kept);
        }
    }

    private boolean hasAnHourOfLoad() {
        for (Series one : series.values()) {
            if (!one.isIdle()) {
                return true;
            }
        }
        return false;
    }

    /** Makes room for a model's workloads, where others have taken it. */
    public void prefer(Set<String> workloads) {
        if (series.size() >= MOST_WORKLOADS) {
            series.keySet().retainAll(workloads);
        }
    }

    private void advanceTo(long later) {
        if (later > hour) {
            series.values().forEach(one -> one.advance((int) Math.min(HOURS + 1, later - hour)));
            double mean = totalAgo((int) Math.min(HOURS, later - hour - 1));
            peaks.add(hour, mean);
            bursts = bursts.afterHour(mean);
            peaks.add(later - 1, 0);
            series.values().removeIf(Series::isIdle);
            hour = later;
        }
    }

    private double totalAgo(int ago) {
        return series.values().stream().mapToDouble(one -> one.loadAgo(ago)).sum();
    }

    /**
     * The history as it would have been without some events. A short one is left out, since its factor was only a guess. One of a week or more would
     * leave nothing to forecast from, and is divided by its factor.
     */
    LoadHistory without(List<TrafficEvent> events) {
        if (events.isEmpty()) {
            return this;
        }
        LoadHistory usual = new LoadHistory(stored());
        Map<String, Double> busiest = busiest(series.keySet()).loads();
        for (TrafficEvent event : events) {
            long first = Math.floorDiv(event.start().getEpochSecond(), SECONDS_AN_HOUR);
            long last = Math.floorDiv(event.end().getEpochSecond() - 1, SECONDS_AN_HOUR);
            boolean lasting = last - first + 1 >= LoadForecast.WEEK;
            usual.series.forEach((name, one) -> {
                for (int i = 0; i < one.hours.length && event.factorFor(name) != 1; i++) {
                    long at = hour - one.hours.length + i;
                    if (at >= first && at <= last) {
                        one.hours[i] = lasting ? (float) (one.hours[i] / event.factorFor(name)) : Float.NaN;
                    }
                }
            });
            double raised = busiest.entrySet().stream()
                    .mapToDouble(load -> load.getValue() * event.factorFor(load.getKey()))
                    .sum();
            usual.peaks.divide(first, last, lasting ? raised / WorkloadIntensities.total(busiest) : Double.NaN);
        }
        return usual;
    }

    double burstFactor() {
        return bursts.factor();
    }

    DailyPeaks peaks() {
        return peaks;
    }

    /** The first hour that has not ended, counted from the epoch. */
    public long hour() {
        return hour;
    }

    /** The loads of one hour, by workload. */
    public record Hour(Instant end, Map<String, Double> loads) {}

    /** The hour of the last two weeks with the most load in all; until one is on record, the busiest window. */
    public Hour busiest(Set<String> workloads) {
        if (busiestWindow != null) {
            Map<String, Double> seen = new TreeMap<>(busiestWindow.loads());
            seen.keySet().retainAll(workloads);
            workloads.forEach(name -> seen.putIfAbsent(name, 0.0));
            return new Hour(busiestWindow.end(), seen);
        }
        double[] totals = new double[BUSY_HOUR_WITHIN];
        series.forEach((name, one) -> {
            for (int ago = 0; ago < Math.min(totals.length, one.hours.length) && workloads.contains(name); ago++) {
                totals[ago] += one.loadAgo(ago);
            }
        });
        int ago = IntStream.range(0, totals.length)
                .reduce((a, b) -> totals[b] > totals[a] ? b : a)
                .orElseThrow();
        Map<String, Double> loads = new TreeMap<>();
        workloads.forEach(name ->
                loads.put(name, series.containsKey(name) ? series.get(name).loadAgo(ago) : 0));
        return new Hour(Instant.ofEpochSecond((hour - ago) * SECONDS_AN_HOUR), loads);
    }

    /** Always {@link #HOURS} values, the last for the hour that ended most recently. */
    float[] hours(String workload) {
        float[] hours = new float[HOURS];
        Arrays.fill(hours, Float.NaN);
        Series one = series.get(workload);
        if (one != null) {
            System.arraycopy(one.hours, 0, hours, HOURS - one.hours.length, one.hours.length);
        }
        return hours;
    }
}
