package dev.headroom.queueing.layered;

import dev.headroom.queueing.layered.RequestGraph.Source;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.function.Predicate;

/**
 * The paper's algorithm (section V): times from waits, rates from times, and waits from both, until they agree.
 *
 * <p>Open load is held back so that no more than a given number of requests are under way. That keeps an overload
 * finite, and a load that is held back all the time runs at the system's capacity.
 */
final class RendezvousIteration {
    /** Stands for a rate of zero, so that an idle workload still has a response time. */
    static final double TRICKLE = 1e-40;

    private static final double CROWDING = 1000;
    static final int MOST_STEPS = 2000;

    private final RequestGraph graph;
    private final ThreadInterlock interlock;
    private final WaitEstimates estimates;
    private final Predicate<String> mayBeHeldBack;
    private double mostUnderWay = Double.POSITIVE_INFINITY;
    private double mostLoad = 1;
    private double load = 1;

    /** Mean requests and later phases that the open load has under way, were it let in whole. */
    private double underWay;

    /** Leaves the graph with the times and rates that it would have if nothing ever waited. */
    RendezvousIteration(RequestGraph graph, Predicate<String> mayBeHeldBack) {
        this.mayBeHeldBack = mayBeHeldBack;
        this.graph = graph;
        interlock = new ThreadInterlock(graph);
        estimates = new WaitEstimates(graph);
        measure();
        for (RequestGraphNode server : graph.actors) {
            double rate =
                    server.incoming.stream().mapToDouble(flow -> flow.rate).sum();
            server.unit = server.busy > 0 ? server.busy / rate : 1;
            server.operations.forEach(operation -> operation.share = rate > 0 ? operation.rate / rate : 0);
        }
    }

    /** The multiple of the open load that is let in. */
    double load() {
        return load;
    }

    /** So many requests under way that something must be all but full, with the open load at this multiple. */
    double crowd(double factor) {
        double places = 0;
        for (RequestGraphNode actor : graph.actors) {
            places += actor.canFill()
                    ? actor.size * Math.max(1, actor.resource.speedup().size())
                    : 0;
        }
        return CROWDING * (places + factor * underWay);
    }

    /** Leaves the graph at the solution, and returns whether it settled. */
    boolean settle(double loadLimit, double underWayLimit, double tolerance, int mostSteps) {
        mostLoad = loadLimit;
        mostUnderWay = underWayLimit;
        FixedPoint fixed = FixedPoint.findCoupled(estimates.start(), this::step, tolerance, mostSteps);
        estimates.restore(fixed.values());
        measure();
        if (load == loadLimit) {
            relieveOverfull();
        }
        return fixed.converged();
    }

    private double[] step(double[] state) {
        estimates.restore(state);
        measure();
        interlock.update();
        return estimates.of(graph.waits.outcomes(graph, interlock));
    }

    /** Lowers the open load and leaves the waits as they are. */
    void letInAtMost(double loadLimit) {
        mostLoad = loadLimit;
        measure();
    }

    /** Lengthens the waits at any server that the approximations have left more than full, until it is just full. */
    private void relieveOverfull() {
        for (int pass = 0; pass < graph.actors.size(); pass++) {
            RequestGraphNode server = graph.actors.stream()
                    .filter(actor -> actor.load() > 1 + 1e-7)
                    .findFirst()
                    .orElse(null);
            if (server == null) {
                return;
            }
            double added = 0;
            boolean overshot = false;
            double step = 1.0 / 64;
            for (int round = 0; round < 48; round++) {
                overshot |= server.load() <= 1;
                step *= overshot ? 0.5 : 2;
                double change = server.load() > 1 ? step : -Math.min(step, added);
                added += change;
                server.incoming.forEach(flow -> flow.stretch += change);
                measure();
            }
        }
    }

    /** Works out every time from the waits, bottom up, and then every rate, top down. */
    private void measure() {
        for (int i = graph.actors.size() - 1; i >= 0; i--) {
            RequestGraphNode actor = graph.actors.get(i);
            double holding = 0;
            for (LayeredEntry operation : actor.operations) {
                operation.time();
                holding += operation.share * (operation.reply.mean() + operation.rest.mean());
            }
            actor.unit = holding > 0 ? holding : actor.unit;
        }
        send(1, false);
        underWay = 0;
        for (LayeredEntry operation : graph.operations) {
            boolean request = operation.actor.role == RequestGraphNode.Role.WORKLOAD;
            underWay += operation.rate * (request ? operation.reply : operation.rest).mean();
        }
        load = underWay > 0 ? Math.min(mostLoad, mostUnderWay / underWay) : 1;
        send(load, true);
        for (RequestGraphNode actor : graph.actors) {
            actor.busy = 0;
            double rate = Double.MIN_NORMAL;
            double served = 0;
            for (RequestFlow flow : actor.incoming) {
                flow.gather();
                actor.busy += flow.served + flow.servedLate;
                rate += flow.rate;
                served += flow.served;
            }
            actor.replyTime = served / rate;
        }
        for (Source source : graph.sources) {
            if (source.intensity() instanceof Intensity.Closed closed) {
                source.request().actor.busy = closed.users();
                source.request().actor.missing = Math.min(1, closed.users());
                source.request().replying.missing = Math.min(1, closed.users());
            }
        }
    }

    /** Sets every rate, or only those that come from the load that may be held back. */
    private void send(double openLoad, boolean everything) {
        for (LayeredEntry operation : graph.operations) {
            operation.rate = 0;
        }
        for (Source source : graph.sources) {
            LayeredEntry request = source.request();
            if (source.intensity() instanceof Intensity.Closed closed) {
                double rate = closed.users() / (closed.thinkTime() + request.reply.mean());
                request.rate = everything ? Math.max(TRICKLE, rate) : 0;
            } else if (source.intensity() instanceof Intensity.Open open) {
                if (request.actor.role == RequestGraphNode.Role.BACKGROUND) {
                    request.rate =
                            open.arrivalRate() / request.phases.get(0).arcs.get(0).flow.server.inflation;
                } else {
                    double factor = mayBeHeldBack.test(request.actor.name) ? openLoad : everything ? 1 : 0;
                    request.rate = Math.max(TRICKLE, open.arrivalRate() * factor);
                }
            }
        }
        for (LayeredEntry operation : graph.operations) {
            operation.send();
        }
    }
}
