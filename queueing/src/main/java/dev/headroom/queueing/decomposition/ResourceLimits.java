package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity.Limit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Where each resource fills as all throughputs grow in proportion. A queue fills by the utilization law. A pool or
 * lock fills when, kept full, it passes no more than it is offered; holding times are those under that load.
 */
public final class ResourceLimits {
    private final IndexedModel layout;
    private final double[] unlimited;

    public ResourceLimits(Model model) {
        this(new IndexedModel(model));
    }

    ResourceLimits(IndexedModel layout) {
        this.layout = layout;
        unlimited = new double[layout.workloads.length];
        Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
    }

    /** The resources that the open workloads alone would overload, innermost first. */
    public List<String> overloaded(double[] arrivalRates) {
        List<String> overloaded = new ArrayList<>();
        for (int k = 0; k < layout.names.length; k++) {
            if (!layout.resources[k].isHeld() && ofQueue(k, arrivalRates) <= 1 + 1e-9) {
                overloaded.add(layout.names[k]);
            }
        }
        if (!layout.pools.isEmpty()) {
            OperatingPoint point = underOpenLoad(layout, arrivalRates, false);
            layout.pools.stream()
                    .filter(k -> limit(point, k, false) <= 1 + 1e-9)
                    .forEach(k -> overloaded.add(layout.names[k]));
        }
        return overloaded;
    }

    /** The limits in the order of filling, as multiples of the given throughputs by workload. */
    public List<Limit> at(double[] throughput) {
        Map<Integer, Limit> limits = new LinkedHashMap<>();
        for (int k = 0; k < layout.names.length; k++) {
            double factor = layout.resources[k].isHeld() ? Double.POSITIVE_INFINITY : ofQueue(k, throughput);
            if (Double.isFinite(factor)) {
                limits.put(k, Limit.of(layout.names[k], factor));
            }
        }
        if (!layout.pools.isEmpty()) {
            addPools(throughput, limits);
        }
        Limit[] inOrder = limits.values().toArray(new Limit[0]);
        Arrays.sort(inOrder, Comparator.comparingDouble(Limit::loadFactor));
        return List.of(inOrder);
    }

    private void addPools(double[] throughput, Map<Integer, Limit> limits) {
        Map<Integer, Double> own = new HashMap<>();
        limits.forEach((k, limit) -> own.put(k, limit.loadFactor()));
        for (int pool : layout.pools) {
            if (layout.byResource.get(pool).stream().anyMatch(use -> throughput[use.workload()] > 0)) {
                addPool(pool, throughput, limits, own);
            }
        }
    }

    private void addPool(int pool, double[] throughput, Map<Integer, Limit> limits, Map<Integer, Double> own) {
        Optional<Integer> tightest = beneath(pool, new LinkedHashSet<>()).stream()
                .filter(own::containsKey)
                .min(Comparator.comparingDouble(k -> own.getOrDefault(k, 0.0)));
        double ceiling = tightest.map(own::get).orElse(Double.POSITIVE_INFINITY);
        double factor = ofPool(pool, throughput, ceiling);
        if (tightest.isPresent() && factor >= Limit.SATURATED * ceiling) {
            String cause = layout.names[tightest.get()];
            limits.computeIfPresent(
                    tightest.get(), (k, limit) -> Limit.of(cause, Math.min(factor, limit.loadFactor())));
            limits.put(pool, new Limit(layout.names[pool], factor, cause));
        } else {
            own.put(pool, factor);
            limits.put(pool, Limit.of(layout.names[pool], factor));
        }
    }

    private Set<Integer> beneath(int pool, Set<Integer> found) {
        for (ResourceUse taker : layout.byResource.get(pool)) {
            for (ResourceUse use : taker.inside()) {
                if (found.add(use.resource()) && use.holds()) {
                    beneath(use.resource(), found);
                }
            }
        }
        return found;
    }

    private double ofQueue(int k, double[] throughput) {
        Resource resource = layout.resources[k];
        double load = 0;
        for (ResourceUse use : layout.byResource.get(k)) {
            load += throughput[use.workload()] * use.demand().seconds();
        }
        return layout.isDelay(k)
                ? Double.POSITIVE_INFINITY
                : resource.peakRate() * (1 - resource.background()) / (load * resource.inflation(1));
    }

    /** False position, in the Illinois form, between no load and the load that stops something beneath. */
    private double ofPool(int pool, double[] throughput, double ceiling) {
        double low = Double.isFinite(ceiling) ? 1e-9 * ceiling : 1;
        double lowSpare = spare(pool, throughput, low);
        if (Double.isInfinite(ceiling) || lowSpare <= 0) {
            return low + lowSpare;
        }
        double high = ceiling * (1 - 1e-7);
        double highSpare = spare(pool, throughput, high);
        if (highSpare >= 0) {
            return ceiling;
        }
        double guess = low;
        for (int round = 0, side = 0; round < 60 && high - low > 1e-7 * high; round++) {
            guess = low + (high - low) * lowSpare / (lowSpare - highSpare);
            double spare = spare(pool, throughput, guess);
            if (Math.abs(spare) < 1e-9 * guess) {
                break;
            }
            if (spare > 0) {
                low = guess;
                lowSpare = spare;
                highSpare /= side > 0 ? 2 : 1;
            } else {
                high = guess;
                highSpare = spare;
                lowSpare /= side < 0 ? 2 : 1;
            }
            side = spare > 0 ? 1 : -1;
        }
        return guess;
    }

    /** How much more than a load factor the pool could pass at that load factor. */
    private double spare(int pool, double[] throughput, double factor) {
        double[] scaled = Arrays.stream(throughput).map(rate -> rate * factor).toArray();
        return factor * (limit(underOpenLoad(layout, scaled, true), pool, true) - 1);
    }

    /** The most that a pool passes, as a multiple of its flow, without any {@link RoomyPools} inside it. */
    private double limit(OperatingPoint point, int pool, boolean filled) {
        RoomyPools roomy = RoomyPools.among(beneath(pool, new LinkedHashSet<>()), point);
        OperatingPoint plain = roomy.isEmpty()
                ? point
                : underOpenLoad(new IndexedModel(roomy.modelWithoutThem()), point.throughput, filled);
        return plain.pool(pool).limit;
    }

    private OperatingPoint underOpenLoad(IndexedModel model, double[] throughput, boolean filled) {
        return new OperatingPoint(model, throughput, unlimited, SharedStationSlowdown.UNKNOWN, filled);
    }
}
