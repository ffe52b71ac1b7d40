package dev.headroom.queueing.paths;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity.Limit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/**
 * Finds where devices and paths fill, given that contention grows with the load. A device that by then spends more
 * time waiting for a path than working is not to blame: the path is.
 */
final class PathLimits {
    private static final int HALVINGS = 32;

    private final SharedPaths shared;
    private final double[] throughputs;
    private final Map<String, Limit> limits = new LinkedHashMap<>();

    PathLimits(SharedPaths shared, double[] throughputs) {
        this.shared = shared;
        this.throughputs = throughputs;
    }

    List<Limit> limits(Function<Model, List<Limit>> inner) {
        Function<Double, List<Limit>> under = factor -> inner.apply(shared.apply(shared.transferring(times(factor))));
        List<Limit> unhindered = under.apply(0.0);
        if (unhindered.isEmpty()) {
            return unhindered;
        }
        for (String path : shared.paths) {
            addPath(path);
        }
        double capacity = unhindered.get(0).loadFactor();
        for (int k = 0; k < shared.devices.size(); k++) {
            capacity = Math.min(capacity, addDevice(k));
        }
        if (shared.model.resources().values().stream().anyMatch(Resource::isHeld)) {
            capacity = highest(capacity, factor -> under.apply(factor).get(0).loadFactor() >= factor);
        }
        for (Limit limit : under.apply(capacity)) {
            limits.merge(
                    limit.resource(),
                    limit,
                    (own, plain) -> plain.loadFactor() < own.loadFactor() * 0.999 ? plain : own);
        }
        return limits.values().stream()
                .sorted(Comparator.comparingDouble(Limit::loadFactor).thenComparing(limit -> limit.waitsOn() != null))
                .toList();
    }

    private void addPath(String path) {
        shared.routing.carry(shared.transferring(times(0)));
        double load = load(path, 1);
        if (load > 0) {
            limits.put(path, Limit.of(path, 1 / load));
        }
    }

    private double addDevice(int k) {
        AttachedDevice device = shared.devices.get(k);
        shared.routing.carry(shared.transferring(times(0)));
        double load = device.load(throughputs, shared.routing.unhindered(k));
        if (load == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double fill = highest(1 / load, factor -> {
            shared.routing.carry(shared.transferring(times(factor)));
            return device.load(times(factor), shared.routing.delay(k)) <= 1;
        });
        Optional<String> fullest = device.attachment.routes().stream()
                .flatMap(List::stream)
                .filter(limits::containsKey)
                .max(Comparator.comparingDouble(path -> load(path, fill)));
        if (fullest.isPresent() && (fill * load < 0.5 || load(fullest.get(), fill) > 0.9)) {
            limits.merge(
                    fullest.get(),
                    Limit.of(fullest.get(), fill),
                    (one, other) -> one.loadFactor() < other.loadFactor() ? one : other);
            limits.put(device.name, new Limit(device.name, fill, fullest.get()));
        } else {
            limits.put(device.name, Limit.of(device.name, fill));
        }
        return fill;
    }

    /** The share of what foreign load leaves of a path that the devices use, on the routes last chosen. */
    private double load(String path, double factor) {
        double used = 0;
        for (int k = 0; k < shared.devices.size(); k++) {
            used += factor * shared.devices.get(k).transferring(throughputs) * shared.routing.use(k, path);
        }
        return used / (1 - shared.model.resource(path).background());
    }

    private static double highest(double bound, DoublePredicate fits) {
        if (fits.test(bound)) {
            return bound;
        }
        double low = 0;
        double high = bound;
        for (int i = 0; i < HALVINGS || (low == 0 && i < 10 * HALVINGS); i++) {
            double middle = (low + high) / 2;
            if (fits.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private double[] times(double factor) {
        return Arrays.stream(throughputs).map(rate -> rate * factor).toArray();
    }
}
