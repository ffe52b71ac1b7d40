package dev.headroom.queueing.paths;

import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Spreads the devices' transfers over their routes, each in proportion to the chance of finding it free, and tells what
 * they then lose to each other (sections 10.4 and 10.5, Algorithm 10.3).
 *
 * <p>A route is busy while any transfer that shares a path with it goes on. The book's sums over channels, controllers
 * and heads of string count each such transfer once, and so does this, for routes of any shape.
 */
final class PathRouting {
    private static final int MOST_ROUNDS = 200;
    private static final double TOLERANCE = 1e-12;

    private final PathContention contention;
    private final List<AttachedDevice> devices;
    private final List<List<Route>> routes = new ArrayList<>();
    private final List<Route> all;

    /** What holds a device: seconds for each second of transfer at speed 1, and further seconds for each visit. */
    record Delay(double perTransferSecond, double perVisit) {}

    private static final class Route {
        private final int device;
        private final List<String> paths;
        private final double speed;
        private final List<Route> crossing = new ArrayList<>();
        private double foreign;
        private double chosen;
        private double utilization;
        private double busy;

        Route(int device, List<String> paths, double speed) {
            this.device = device;
            this.paths = paths;
            this.speed = speed;
        }
    }

    PathRouting(Model model, List<AttachedDevice> devices, PathContention contention) {
        this.contention = contention;
        this.devices = devices;
        for (int k = 0; k < devices.size(); k++) {
            List<Route> own = new ArrayList<>();
            for (List<String> paths : devices.get(k).attachment.routes()) {
                own.add(new Route(k, paths, devices.get(k).speeds[own.size()]));
            }
            routes.add(own);
        }
        all = routes.stream().flatMap(List::stream).toList();
        for (Route route : all) {
            all.stream()
                    .filter(other -> !Collections.disjoint(route.paths, other.paths))
                    .forEach(route.crossing::add);
            route.paths.forEach(path ->
                    route.foreign += (1 - route.foreign) * model.resource(path).background());
        }
    }

    /** @param transferring by device, seconds of transfer at speed 1 in each second */
    void carry(double[] transferring) {
        double[] even = all.stream()
                .mapToDouble(route -> 1.0 / routes.get(route.device).size())
                .toArray();
        UnaryOperator<double[]> step = chosen -> spread(transferring, chosen);
        spread(transferring, FixedPoint.find(even, step, TOLERANCE, MOST_ROUNDS).values());
    }

    /** Loads the routes as they are chosen, and returns the choices that follow from how busy they then are. */
    private double[] spread(double[] transferring, double[] chosen) {
        for (int r = 0; r < chosen.length; r++) {
            Route route = all.get(r);
            route.chosen = chosen[r];
            route.utilization = transferring[route.device] * route.chosen / route.speed;
        }
        double[] next = new double[chosen.length];
        int at = 0;
        for (List<Route> own : routes) {
            double free = findBusy(own);
            for (Route route : own) {
                next[at++] = (1 - route.busy) / free;
            }
        }
        return next;
    }

    /** Sets the chance that each of a device's routes is busy, and returns the sum of the chances that they are free. */
    private double findBusy(List<Route> own) {
        AttachedDevice device = devices.get(own.get(0).device);
        double oneServer = 1 / Math.max(1, device.resource.servers());
        double transferring = 0;
        for (Route route : own) {
            transferring += route.utilization * oneServer;
        }
        double free = 0;
        for (Route route : own) {
            double others = route.foreign;
            for (Route other : route.crossing) {
                others += other.utilization * (other.device == route.device ? 1 - oneServer : 1);
            }
            route.busy = contention.chanceBusy(others, transferring, device.attachment.retryDelay());
            free += 1 - route.busy;
        }
        return free;
    }

    Delay delay(int device) {
        Attachment attachment = devices.get(device).attachment;
        double failing = attachment.dynamic() ? 1 : 0;
        for (Route route : routes.get(device)) {
            failing = attachment.dynamic() ? failing * route.busy : failing + route.chosen * route.busy;
        }
        double failures = PathContention.failures(failing);
        return attachment.retryDelay() > 0
                ? new Delay(slowness(device), failures * attachment.retryDelay())
                : new Delay(
                        slowness(device)
                                * (1
                                        + failures
                                                / (attachment.dynamic()
                                                        ? routes.get(device).size()
                                                        : 1)),
                        0);
    }

    /** What a device's transfers would take if its routes were always free. */
    Delay unhindered(int device) {
        return new Delay(slowness(device), 0);
    }

    /** Seconds on a path for each second of a device's transfers at speed 1. */
    double use(int device, String path) {
        double use = 0;
        for (Route route : routes.get(device)) {
            use += route.paths.contains(path) ? route.chosen / route.speed : 0;
        }
        return use;
    }

    private double slowness(int device) {
        double slowness = 0;
        for (Route route : routes.get(device)) {
            slowness += route.chosen / route.speed;
        }
        return slowness;
    }
}
