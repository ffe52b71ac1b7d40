package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Attachment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The paths that devices share. A transfer holds every path of its route at once. */
final class SimulatedPaths {
    private final EventScheduler scheduler;
    private final List<Transfer> waiting = new ArrayList<>();

    /** One path resource. */
    record Link(OccupancyCounter occupancy, double speed) {}

    /** A device as one workload uses it. */
    record Device(
            Attachment attachment,
            List<List<Link>> routes,
            double transferShare,
            TimeSpentCounter.Recorder recorder,
            Map<Link, TimeSpentCounter.Recorder> linkRecorders) {}

    SimulatedPaths(EventScheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** A device's service: some time alone, then a transfer. The device is already held. */
    RequestStep service(Device device, double mean, double variability) {
        return then -> {
            double seconds = scheduler.random.time(mean, variability);
            List<List<Link>> routes =
                    device.attachment().dynamic() ? device.routes() : List.of(choose(device.routes()));
            boolean hit = scheduler.random.uniform() < device.attachment().cacheHitRatio();
            scheduler.after(
                    hit ? 0 : seconds * (1 - device.transferShare()),
                    new Transfer(device, routes, seconds * device.transferShare(), then));
            return null;
        };
    }

    /** Another system's transfer, which keeps one path busy. */
    RequestStep foreignTransfer(Link link, double meanSeconds) {
        List<List<Link>> routes = List.of(List.of(link));
        return then -> new Transfer(null, routes, scheduler.random.exponential(meanSeconds * link.speed()), then);
    }

    /** Any free route, or if none is free, any route. */
    private List<Link> choose(List<List<Link>> routes) {
        if (routes.size() == 1) {
            return routes.get(0);
        }
        List<List<Link>> free = routes.stream().filter(SimulatedPaths::isFree).toList();
        List<List<Link>> candidates = free.isEmpty() ? routes : free;
        return candidates.get(scheduler.random.below(candidates.size()));
    }

    private static boolean isFree(List<Link> route) {
        for (Link link : route) {
            if (link.occupancy().present() > 0) {
                return false;
            }
        }
        return true;
    }

    private final class Transfer extends SimulationEvent {
        private final @Nullable Device device;
        private final List<List<Link>> routes;
        private final double startedAt = scheduler.now();
        private final SimulationEvent then;
        private double seconds;
        private @Nullable List<Link> held;

        Transfer(@Nullable Device device, List<List<Link>> routes, double seconds, SimulationEvent then) {
            this.device = device;
            this.routes = routes;
            this.seconds = seconds;
            this.then = then;
        }

        @Override
        @Nullable
        SimulationEvent happen() {
            if (held != null) {
                disconnect(held);
                return then;
            }
            if (!connect()) {
                if (device != null && device.attachment().retryDelay() > 0) {
                    scheduler.after(device.attachment().retryDelay(), this);
                } else {
                    waiting.add(this);
                }
            }
            return null;
        }

        private boolean connect() {
            List<Link> route = choose(routes);
            if (!isFree(route)) {
                return false;
            }
            double slowest = Double.POSITIVE_INFINITY;
            for (Link link : route) {
                link.occupancy().enter();
                link.occupancy().setBusy(link.speed());
                slowest = Math.min(slowest, link.speed());
            }
            held = route;
            seconds /= slowest;
            scheduler.after(seconds, this);
            return true;
        }

        private void disconnect(List<Link> route) {
            for (Link link : route) {
                link.occupancy().leave();
                link.occupancy().setBusy(0);
                if (device != null) {
                    Objects.requireNonNull(device.linkRecorders().get(link)).use(seconds);
                }
            }
            if (device != null) {
                device.recorder().reside(scheduler.now() - startedAt);
            }
            waiting.removeIf(Transfer::connect);
        }
    }
}
