package dev.headroom.solver.project;

import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The latest measured window at each level of throughput, to be drawn against the curve. */
record MeasuredPoints(List<MeasuredPoint> kept) {
    static final MeasuredPoints NONE = new MeasuredPoints(List.of());

    private static final int MOST = 48;
    private static final int MOST_WORKLOADS = 32;
    private static final double SIMILAR_MIX = 0.3;
    private static final double SIMILAR_SERVERS = 0.1;

    MeasuredPoints {
        kept = new ArrayList<>(kept);
        for (int i = 1; i < kept.size(); i++) {
            kept.set(i, kept.get(i).sharingNamesWith(kept.get(i - 1)));
        }
    }

    /** The oldest level makes way, unless it is the highest. */
    MeasuredPoints after(WindowTraffic traffic, Window window) {
        Double overall = traffic.meanResponseTime();
        if (overall == null || !traffic.complete()) {
            return this;
        }
        MeasuredPoint seen = MeasuredPoint.of(new MeasuredPoint.Stored(
                Rounding.round(traffic.throughput()),
                overall,
                ifFew(traffic.throughputs()),
                ifFew(traffic.responseTimes()),
                servers(window)));
        List<MeasuredPoint> all = new ArrayList<>(kept);
        all.removeIf(old -> old.sharesLevelWith(seen));
        all.add(seen);
        if (all.size() > MOST) {
            double highest =
                    all.stream().mapToDouble(MeasuredPoint::throughput).max().orElseThrow();
            all.remove(all.get(0).throughput() == highest ? 1 : 0);
        }
        return new MeasuredPoints(all);
    }

    /** Those that belong on today's curve. */
    List<MeasuredPoint> like(SolvedBaseline solved, Window window) {
        Map<String, Double> mix = new LinkedHashMap<>();
        solved.means().workloads().forEach((name, result) -> mix.put(name, result.throughput()));
        double total = WorkloadIntensities.total(mix);
        double servers = servers(window);
        return kept.stream()
                .filter(old -> Math.abs(old.servers() - servers) <= SIMILAR_SERVERS)
                .filter(old -> {
                    Map<String, Double> then = old.mix();
                    return then.isEmpty()
                            || WorkloadIntensities.distance(mix, then, total / old.throughput()) <= SIMILAR_MIX;
                })
                .toList();
    }

    /** One number that moves by the relative change in any resource's count. */
    private static double servers(Window window) {
        double logarithms = 0;
        for (ResourceReading reading : window.resources().values()) {
            Double count = reading.servers();
            logarithms += count != null && count > 0 ? StrictMath.log(count) : 0;
        }
        return Rounding.round(logarithms);
    }

    private static Map<String, Double> ifFew(Map<String, Double> values) {
        return values.size() <= MOST_WORKLOADS ? values : Map.of();
    }
}
