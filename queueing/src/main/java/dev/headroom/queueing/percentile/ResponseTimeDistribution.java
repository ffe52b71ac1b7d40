package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.HashMap;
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
    private final double mean;
    /** In units of the mean. */
    private Moments moments = Moments.NONE;

    /** The same without the waits to get into pools and locks. */
    private Moments withoutPools = Moments.NONE;

    /** What is lost where urgent work preempts, likewise. It is kept apart because most requests may lose nothing, and a few very much. */
    private Moments preempted = Moments.NONE;
    /** The part of the moments that is the longest wait for an {@code fcfs} queue, a pool or a lock. */
    private WaitInLine inLine = WaitInLine.NONE;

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
        withoutPools = moments;
        held.forEach(name -> addPoolWait(new PoolWait(model, means, workload, name)));
        Moments rest = Moments.gamma(Math.max(0, 1 - moments.mean() - preempted.mean()), 1);
        moments = calls.spread(moments.plus(rest));
        withoutPools = held.isEmpty() || !model.tasks().isEmpty() ? moments : withoutPools.plus(rest);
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
        TimeDistribution time = TimeDistribution.withWait(withoutPools.plus(lost), moments.plus(lost));
        time = lost.mean() > 0
                ? time.mixedWith(TimeDistribution.ofWait(lost).map(moments::plus), 0.5)
                : inLine.shaping(time, moments);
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
                time = queue.meetsOthers() ? stayInOrder(queue, service, wait, open) : time;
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

    private void addPoolWait(PoolWait wait) {
        Moments without = moments;
        moments = wait.addedTo(without, sways);
        inLine = inLine.orLonger(wait.inLine(moments.beyond(without)));
    }

    private Moments stayInOrder(InOrderWait queue, AwaitedService service, double wait, boolean open) {
        double visits = Math.max(1, service.visits());
        Moments stay = inMeans(queue.around(service.moments(), visits, wait));
        Moments waited = stay.beyond(inMeans(service.moments()));
        inLine = inLine.orLonger(WaitInLine.of(waited, queue.chanceOfWaiting(visits, wait), visits, open));
        return stay;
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

    private Moments atTask(Task task, ResourceResult result, double calls, AwaitedService pauses, double time) {
        double pause = pauses.seconds() / mean;
        Moments paused = Moments.gamma(Math.min(pause, time), pauses.variability());
        if (time - pause <= 1e-9) {
            return paused;
        }
        Resource threads = Resource.of(Resource.Kind.POOL).withServers(task.threads());
        return paused.plus(PoolWait.moments(threads, result, time - pause, calls, PoolWait.Takers.ARRIVALS));
    }
}
