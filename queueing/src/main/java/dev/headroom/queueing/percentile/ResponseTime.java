package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Distribution;
import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.mva.Rates;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.HashMap;
import java.util.Map;

/**
 * The distribution of a workload's response time, from its mean residence times.
 *
 * <p>Each resource's part gets three moments from how the resource is scheduled, and the parts are summed as if they
 * were independent. The variance is exact for one exponential server, whether shared or first come first served. Where
 * a closed population or a pool keeps a queue shorter than an open one at that utilization, it also varies less.
 */
public final class ResponseTime {
    private final double mean;
    /** In units of the mean. */
    private Moments moments = Moments.NONE;

    private ResponseTime(Model model, Performance means, String workload) {
        WorkloadResult result = means.workload(workload);
        mean = result.responseTime();
        if (mean == 0 || Double.isInfinite(mean)) {
            return;
        }
        Map<String, Service> services = new HashMap<>();
        model.workload(workload).work().forEach((name, demand) -> {
            if (demand.seconds() > 0) {
                services.merge(name, Service.of(demand), Service::and);
            }
        });
        Calls calls = new Calls(model, model.workload(workload), result);
        calls.demands().forEach((name, turns) -> services.merge(name, Service.ofTurns(turns), Service::and));
        result.residence().forEach((name, seconds) -> {
            Task task = model.tasks().get(name);
            Resource resource = model.resources().get(name);
            Service service = services.get(name);
            if (task != null) {
                add(atTask(
                        task,
                        means.resource(name),
                        calls.callsTo(name),
                        Service.ofTurns(calls.pausesAt(name)),
                        seconds / mean));
            } else if (resource != null && resource.isHeld()) {
                add(waitToHold(resource, means.resource(name), seconds / mean, 1));
            } else if (resource != null && service != null) {
                add(residence(resource, means.resource(name).utilization(), service, seconds / mean));
            } else {
                add(Moments.gamma(seconds / mean, 1));
            }
        });
        add(Moments.gamma(Math.max(0, 1 - moments.mean()), 1));
        moments = calls.spread(moments);
    }

    /** The distribution that the method gave, or else the one that its means imply. */
    public static Distribution of(Model model, Performance means, String workload) {
        Distribution given = means.workload(workload).distribution();
        if (given != null) {
            return given;
        }
        ResponseTime time = new ResponseTime(model, means, workload);
        return Distribution.of(
                Double.isInfinite(time.mean)
                        ? Moments.constant(time.mean)
                        : time.moments.times(Moments.constant(time.mean)));
    }

    private void add(Moments part) {
        moments = moments.plus(part);
    }

    private Moments residence(Resource resource, double utilization, Service service, double time) {
        if (resource.kind() == Resource.Kind.DELAY) {
            return Moments.gamma(time, service.variability());
        }
        double demand = service.seconds() / mean * (1 + resource.overhead() * utilization);
        double alone = Math.min(time, demand * (1 + service.queueing() * (1 / resource.rate(1) - 1)));
        double wait = time - alone;
        if (alone <= 0 || wait <= 1e-9) {
            return Moments.gamma(time, service.variability());
        }
        Queue queue = Queue.of(resource, utilization);
        double unbounded = demand * service.queueing() * queue.openWait();
        double apart = 1 + Math.max(0, service.visits() - 1) * (1 - utilization);
        double swing = queue.swing() * Math.min(1, wait / unbounded) / apart;
        if (resource.scheduling() == Resource.Scheduling.FCFS) {
            double ahead = resource.peakRate() * Math.max(wait / alone, 1e-9) * Math.max(1, service.visits());
            double turns = utilization < 0.99 && wait > 0.5 * unbounded ? queue.turns() / apart : 1 / ahead;
            return Moments.gamma(alone, service.variability()).plus(Moments.waiting(wait, swing + turns));
        }
        double averaged = swing / (1 + (1 - utilization) * Math.sqrt(Math.max(1, resource.peakRate())));
        return Moments.gamma(1, service.variability())
                .times(Moments.constant(alone).plus(Moments.waiting(wait, averaged)));
    }

    private Moments atTask(Task task, ResourceResult result, double calls, Service pauses, double time) {
        double pause = pauses.seconds() / mean;
        Moments paused = Moments.gamma(Math.min(pause, time), pauses.variability());
        if (time - pause <= 1e-9) {
            return paused;
        }
        Resource threads = Resource.of(Resource.Kind.POOL).withServers(task.threads());
        return paused.plus(waitToHold(threads, result, time - pause, calls));
    }

    private static Moments waitToHold(Resource pool, ResourceResult result, double wait, double times) {
        Queue queue = Queue.of(pool, result.utilization());
        double waiting = result.queueLength() - (result.utilization() - pool.background()) * pool.servers();
        if (wait <= 1e-9 || waiting <= 0) {
            return Moments.constant(wait);
        }
        double unbounded = queue.openWait() * result.utilization() * pool.servers() * pool.queueing();
        // Where the holders' own speed limits the pool, it is full more often than plain servers would be.
        double full = Math.max(
                queue.crowded(), waiting * (1 - result.utilization()) / (1 + waiting * (1 - result.utilization())));
        double variability = Math.min(1, 2 * waiting / unbounded) * (2 / full - 1);
        double apart = 1 + Math.max(0, times - 1) * (1 - result.utilization());
        return Moments.waiting(wait, Math.max(variability / apart, Math.min(1, 1 / waiting) / Math.max(1, times)));
    }

    /** A workload's demands at one resource, as far as they are awaited. */
    private record Service(double seconds, double variability, double visits, double queueing) {
        static Service of(Demand demand) {
            return new Service(
                    demand.seconds() * demand.awaited(), demand.totalVariability(), demand.visits(), demand.queueing());
        }

        /** Chance in the number of a task's turns is left to {@link Calls#spread}. */
        static Service ofTurns(Demand turns) {
            return new Service(turns.seconds(), turns.variability() / Math.max(1, turns.visits()), turns.visits(), 1);
        }

        Service and(Service other) {
            double own = seconds + other.seconds > 0 ? seconds / (seconds + other.seconds) : 0.5;
            return new Service(
                    seconds + other.seconds,
                    own * own * variability + (1 - own) * (1 - own) * other.variability,
                    visits + other.visits,
                    own * queueing + (1 - own) * other.queueing);
        }
    }

    /**
     * A resource under Poisson arrivals.
     *
     * @param openWait mean wait per second of demand
     * @param crowded the chance that an arrival finds every server busy
     */
    private record Queue(double utilization, double openWait, double crowded) {
        static Queue of(Resource resource, double utilization) {
            double busy = Math.min(utilization, 1 - 1e-9);
            Rates rates = Rates.of(resource);
            double wait = Math.max(1e-12, rates.stretch(busy * rates.peak()) - 1 / rates.at(1));
            return new Queue(busy, wait, Math.max(1e-6, Math.min(1, wait * rates.peak() * (1 - busy))));
        }

        /** The squared coefficient of variation of the number ahead of an arrival. */
        double swing() {
            return (1 + utilization) / crowded - 1;
        }

        /** What the lengths of their turns add to that. */
        double turns() {
            return (1 - utilization) / crowded;
        }
    }
}
