package dev.headroom.builder.evidence;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Decides which workloads are modelled by name. The rest merge into one, so that hundreds of routes cost no more than
 * twenty.
 *
 * @param shares each route's smoothed share of the requests or of the time spent, whichever is larger
 */
public record ModelledWorkloads(List<String> named, Map<String, Double> shares) {
    public static final ModelledWorkloads EMPTY = new ModelledWorkloads(List.of(), Map.of());
    public static final String MERGED = "other";

    public ModelledWorkloads after(Window window) {
        Map<String, Double> next = smoothed(window);
        if (next.size() <= named.size() && named.containsAll(next.keySet())) {
            return new ModelledWorkloads(named, next);
        }
        Comparator<String> byRank = Comparator.<String>comparingDouble(name -> -rank(name, next, window))
                .thenComparing(Comparator.naturalOrder());
        List<String> chosen = new ArrayList<>(named);
        List<String> waiting = next.keySet().stream()
                .filter(name -> !named.contains(name))
                .sorted(byRank)
                .toList();
        for (String name : waiting) {
            if (chosen.size() == Thresholds.MOST_WORKLOADS) {
                String weakest = Collections.max(chosen, byRank);
                if (rank(name, next, window)
                        <= Math.max(Thresholds.NEGLIGIBLE_ROUTE, Thresholds.ROUTE_LEAD * rank(weakest, next, window))) {
                    break;
                }
                chosen.remove(weakest);
            }
            chosen.add(name);
        }
        waiting.stream().skip(Thresholds.MOST_ROUTES).forEach(next::remove);
        return new ModelledWorkloads(chosen, next);
    }

    String classOf(String route) {
        return named.contains(route) ? route : MERGED;
    }

    /** The routes behind the merged workload; empty where every route has its own. */
    public List<String> merged() {
        return shares.size() <= named.size()
                ? List.of()
                : shares.keySet().stream()
                        .filter(route -> classOf(route).equals(MERGED))
                        .toList();
    }

    /** Whether the window measured the traffic of every route that matters. */
    public boolean accountsFor(Window window) {
        double unmeasured = 0;
        boolean any = false;
        for (Map.Entry<String, WorkloadReading> route : window.workloads().entrySet()) {
            if (WindowObservation.measured(route.getValue().throughput()) >= 0) {
                any = true;
            } else {
                unmeasured += shares.getOrDefault(route.getKey(), 0.0);
            }
        }
        return any && unmeasured < Thresholds.NEGLIGIBLE_ROUTE;
    }

    private static double rank(String route, Map<String, Double> shares, Window window) {
        WorkloadReading reading = window.workloads().get(route);
        boolean watched = reading != null && (reading.objective() != null || reading.users() != null);
        return shares.getOrDefault(route, 0.0) * (watched ? 10 : 1);
    }

    private Map<String, Double> smoothed(Window window) {
        double requests = 0;
        double present = 0;
        for (WorkloadReading reading : window.workloads().values()) {
            requests += rate(reading);
            present += present(reading);
        }
        Map<String, Double> next = new TreeMap<>(shares);
        if (requests == 0) {
            return next;
        }
        double weight = shares.isEmpty() ? 1 : Thresholds.SHARE_SMOOTHING;
        next.replaceAll((route, share) -> share * (1 - weight));
        for (Map.Entry<String, WorkloadReading> route : window.workloads().entrySet()) {
            WorkloadReading reading = route.getValue();
            if (rate(reading) > 0) {
                double share = Math.max(rate(reading) / requests, present > 0 ? present(reading) / present : 0);
                next.merge(route.getKey(), weight * share, Double::sum);
            }
        }
        return next;
    }

    private static double rate(WorkloadReading reading) {
        return Statistics.orZero(WindowObservation.measured(reading.throughput()));
    }

    private static double present(WorkloadReading reading) {
        return rate(reading) * Statistics.orZero(WindowObservation.measured(reading.responseTime()));
    }
}
