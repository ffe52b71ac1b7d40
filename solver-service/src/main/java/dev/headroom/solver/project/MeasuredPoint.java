package dev.headroom.solver.project;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.headroom.queueing.model.Named;
import dev.headroom.solver.curve.Rounding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One window's throughputs and response times. A fleet holds very many, so the numbers by workload lie in one array of floats. */
final class MeasuredPoint {
    private static final double LEVEL_RATIO = 1.03;
    private static final double LEVEL_WIDTH = Math.log(LEVEL_RATIO);

    private final double throughput;
    private final double overall;
    private final double servers;
    private final List<String> workloads;

    /** Each workload's throughput, and then each one's response time; NaN where there is none. A float holds all that {@link Rounding} keeps. */
    private final float[] values;

    /** @param mix throughputs by workload; with {@code responseTimes}, empty where there are too many */
    record Stored(
            double throughput,
            double overall,
            Map<String, Double> mix,
            Map<String, Double> responseTimes,
            double servers) {}

    private MeasuredPoint(double throughput, double overall, double servers, List<String> workloads, float[] values) {
        this.throughput = throughput;
        this.overall = overall;
        this.servers = servers;
        this.workloads = workloads;
        this.values = values;
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static MeasuredPoint of(Stored stored) {
        List<String> names = new ArrayList<>(stored.mix().keySet());
        for (String name : stored.responseTimes().keySet()) {
            if (!stored.mix().containsKey(name)) {
                names.add(name);
            }
        }
        float[] values = new float[2 * names.size()];
        for (int i = 0; i < names.size(); i++) {
            values[i] = rounded(stored.mix().get(names.get(i)));
            values[names.size() + i] = rounded(stored.responseTimes().get(names.get(i)));
        }
        return new MeasuredPoint(stored.throughput(), stored.overall(), stored.servers(), List.copyOf(names), values);
    }

    private static float rounded(@Nullable Double value) {
        return value == null ? Float.NaN : (float) Rounding.round(value);
    }

    @JsonValue
    Stored stored() {
        return new Stored(throughput, overall, mix(), byWorkload(workloads.size()), servers);
    }

    /** The same point, with another's list of workloads if that is equal to its own. */
    @SuppressWarnings("ReferenceEquality") // Most share the list already.
    MeasuredPoint sharingNamesWith(MeasuredPoint other) {
        return workloads != other.workloads && workloads.equals(other.workloads)
                ? new MeasuredPoint(throughput, overall, servers, other.workloads, values)
                : this;
    }

    double throughput() {
        return throughput;
    }

    /** The mean response time over all workloads. */
    double overall() {
        return overall;
    }

    double servers() {
        return servers;
    }

    /** Throughputs by workload. */
    Map<String, Double> mix() {
        return byWorkload(0);
    }

    @Nullable
    Double responseTime(String workload) {
        int place = workloads.indexOf(workload);
        return place < 0 ? null : Rounding.orNull((double) values[workloads.size() + place]);
    }

    private Map<String, Double> byWorkload(int first) {
        Named.Builder<Double> numbers = new Named.Builder<>(workloads.size());
        for (int i = 0; i < workloads.size(); i++) {
            if (!Float.isNaN(values[first + i])) {
                numbers.add(workloads.get(i), Rounding.round(values[first + i]));
            }
        }
        return numbers.build();
    }

    boolean sharesLevelWith(MeasuredPoint other) {
        double ratio = throughput / other.throughput;
        // Most are too far apart for the logarithms to be worth taking.
        return !(ratio > LEVEL_RATIO || ratio < 1 / LEVEL_RATIO) && level() == other.level();
    }

    private long level() {
        return Math.round(StrictMath.log(throughput) / LEVEL_WIDTH);
    }
}
