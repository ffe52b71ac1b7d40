package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The distribution of a workload's response time, from its mean residence times.
 *
 * <p>Each resource's part gets three moments from how the resource is scheduled. The parts are summed as if they were
 * independent, except for the wait to get into a pool or lock.
 */
public final class ResponseTimeDistribution {
    /**
     * The wait for a pool changes by so many times the relative change of the holding time. It is that of one server at
     * 75% busy, and it fits the simulator best over all loads.
     */
    private static final double ELASTICITY = 5;

    /** The same for what a {@link LastingCrowd} adds to the spread of that wait. It fits the simulator best over open and closed models. */
    private static final double LASTING_ELASTICITY = 3;

    private final double mean;
    /** In units of the mean. */
    private Moments moments = Moments.NONE;

    /** What is lost where urgent work preempts, likewise. It is kept apart because most requests may lose nothing, and a few very much. */
    private Moments preempted = Moments.NONE;
    /** By queue: its {@link ResidenceDistribution#sway}. */
    private final Map<String, Double> sways = new HashMap<>();

    private ResponseTimeDistribution(Model model, Performance means, String workload) {
        WorkloadResult result = means.workload(workload);
        mean = result.responseTime();
        if (mean == 0 || Double.isInfinite(mean)) {
            return;
        }
        Map<String, AwaitedService> services =
                AwaitedService.allOf(model.workload(workload).work());
        SynchronousCalls calls = new SynchronousCalls(model, model.workload(workload), result);
        calls.demands()
                .forEach((name, turns) -> services.merge(name, AwaitedService.ofTurns(turns), AwaitedService::and));
        List<String> held = new ArrayList<>();
        result.residence().forEach((name, seconds) -> {
            Task task = model.tasks().get(name);
            Resource resource = model.resources().get(name);
            AwaitedService service = services.get(name);
            if (task != null) {
                add(atTask(
                        task,
                        means.resource(name),
                        calls.callsTo(name),
                        AwaitedService.ofTurns(calls.pausesAt(name)),
                        seconds / mean));
            } else if (resource != null && resource.isHeld()) {
                held.add(name);
            } else if (resource != null && service != null) {
                addStay(model, means, workload, name, service);
            } else {
                add(Moments.gamma(seconds / mean, 1));
            }
        });
        held.forEach(name -> addWait(model, means, workload, name));
        add(Moments.gamma(Math.max(0, 1 - moments.mean() - preempted.mean()), 1));
        moments = calls.spread(moments);
    }

    /** The distribution that the method gave, or else the one that its means imply. */
    public static TimeDistribution of(Model model, Performance means, String workload) {
        TimeDistribution given = means.workload(workload).distribution();
        if (given != null) {
            return given;
        }
        return new ResponseTimeDistribution(model, means, workload).withStallsTimes(1);
    }

    /** For a mean that is longer than the given results say, by waits that those meet who were preempted. Empty if nobody is. */
    public static Optional<TimeDistribution> withLongerStalls(
            Model model, Performance means, String workload, double seconds) {
        ResponseTimeDistribution time = new ResponseTimeDistribution(model, means, workload);
        return time.preempted.mean() > 0
                ? Optional.of(time.withStallsTimes(1 + (seconds / time.mean - 1) / time.preempted.mean()))
                : Optional.empty();
    }

    /**
     * Three moments leave the shape of a rare and long wait open. One gamma distribution spreads it over too many requests, and
     * {@link TimeDistribution#ofWait} gathers it on too few, so each counts half.
     */
    private TimeDistribution withStallsTimes(double factor) {
        if (Double.isInfinite(mean)) {
            return TimeDistribution.of(Moments.constant(mean));
        }
        Moments lost = preempted.times(Moments.constant(factor));
        TimeDistribution time = TimeDistribution.of(moments.plus(lost));
        if (lost.mean() > 0) {
            List<TimeDistribution.Part> parts = new ArrayList<>(time.weighted(0.5));
            parts.addAll(TimeDistribution.ofWait(lost).map(moments::plus).weighted(0.5));
            time = new TimeDistribution(parts);
        }
        return time.map(part -> part.times(Moments.constant(mean)));
    }

    private void add(Moments part) {
        moments = moments.plus(part);
    }

    private void addStay(Model model, Performance means, String workload, String name, AwaitedService service) {
        Resource resource = model.resource(name);
        double seconds = means.workload(workload).residenceAt(name);
        boolean open = model.workload(workload).intensity() instanceof Intensity.Open;
        double wait = seconds - service.seconds();
        SharingCrowd others = new SharingCrowd(model, means.resource(name), name, workload);
        ResidenceDistribution stay = ResidenceDistribution.at(others, service.in(mean), seconds / mean, open);
        sways.put(name, stay.sway());
        Moments time = stay.time();
        if (model.tasks().isEmpty() && isPlain(resource) && wait > 1e-9 * mean) {
            Moments served = service.moments();
            if (resource.scheduling() == Resource.Scheduling.FCFS) {
                InOrderWait queue = new InOrderWait(model, means, workload, name);
                time = queue.meetsOthers()
                        ? inMeans(served.plus(queue.over(Math.max(1, service.visits()), wait)))
                        : time;
            } else if (PreemptedStay.applies(model, workload, name)) {
                PreemptedStay stalls = new PreemptedStay(model, workload, name);
                if (stalls.happens()) {
                    // Each leaves out one cause of spread: this the sharing among equals, and the other the lengths of
                    // stalls.
                    Moments stalled = inMeans(stalls.around(served, wait));
                    Moments whole = stalled.square() > time.square() ? stalled : time;
                    time = inMeans(served);
                    preempted = preempted.plus(whole.beyond(time));
                }
            }
        }
        add(time);
    }

    private Moments inMeans(Moments seconds) {
        return seconds.times(Moments.constant(1 / mean));
    }

    /** Whether all the time beyond a request's demand is a wait for other requests. */
    private static boolean isPlain(Resource resource) {
        return resource.kind() == Resource.Kind.QUEUE
                && resource.attachment() == null
                && resource.background() == 0
                && resource.servers() >= 1
                && resource.speedup().isEmpty()
                && !resource.calibrated();
    }

    /**
     * The wait to get into a pool or lock. Under open load, or that of many users, it is long just when the queues used inside are crowded,
     * which is when the request is slow there too.
     */
    private void addWait(Model model, Performance means, String workload, String pool) {
        WorkloadResult result = means.workload(workload);
        Work work = model.workload(workload).work();
        double wait = result.residenceAt(pool) / mean;
        Map<String, Double> shares = new LinkedHashMap<>();
        work.heldUnder(pool).forEach((at, demand) -> {
            if (demand.seconds() > 0) {
                shares.merge(at, demand.seconds() / work.secondsAt(at), Double::sum);
            }
        });
        double hold = 0;
        double together = 0;
        double lasting = 0;
        double fullest = means.resource(pool).utilization();
        for (Map.Entry<String, Double> share : shares.entrySet()) {
            double sway = sways.getOrDefault(share.getKey(), 0.0);
            double stay = share.getValue() * result.residenceAt(share.getKey());
            hold += stay / mean;
            lasting += stay / mean * LastingCrowd.sway(model, means, share.getKey(), stay + wait * mean);
            together += share.getValue() * sway * sway;
            fullest = Math.max(fullest, means.resource(share.getKey()).utilization());
        }
        double openness =
                model.workload(workload).intensity() instanceof Intensity.Open ? 1 : openness(model, means, fullest);
        Moments swings = Moments.gamma(1, hold > 0 ? Math.pow(LASTING_ELASTICITY * lasting / hold, 2) : 0);
        moments = moments.plus(
                waitToHold(model.resource(pool), means.resource(pool), wait, 1).times(swings),
                hold > 0 ? openness * ELASTICITY * wait * together / hold : 0);
    }

    /** How far users crowd a queue as open arrivals would, from 0 to 1. They do while its swings take few of those who are thinking. */
    private static double openness(Model model, Performance means, double utilization) {
        double thinking = 0;
        for (Map.Entry<String, Workload> workload : model.workloads().entrySet()) {
            if (workload.getValue().intensity() instanceof Intensity.Closed closed) {
                thinking += means.workload(workload.getKey()).throughput() * closed.thinkTime();
            }
        }
        return 1 - 1 / (1 + thinking * (1 - utilization) * (1 - utilization));
    }

    private Moments atTask(Task task, ResourceResult result, double calls, AwaitedService pauses, double time) {
        double pause = pauses.seconds() / mean;
        Moments paused = Moments.gamma(Math.min(pause, time), pauses.variability());
        if (time - pause <= 1e-9) {
            return paused;
        }
        Resource threads = Resource.of(Resource.Kind.POOL).withServers(task.threads());
        return paused.plus(waitToHold(threads, result, time - pause, calls));
    }

    private static Moments waitToHold(Resource pool, ResourceResult result, double wait, double times) {
        OpenQueueWait queue = OpenQueueWait.of(pool, result.utilization());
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
}
