package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Demand;
import org.jspecify.annotations.Nullable;

/** The requests that one phase makes of a processor, or of one entry of a task. */
final class RequestArc {
    final RequestFlow flow;
    final Demand demand;
    final @Nullable LayeredEntry callee;
    int index;

    /** Requests per second. */
    double rate;

    /** One request's service until the reply, and after it. */
    MeanAndVariance service = MeanAndVariance.ZERO;

    MeanAndVariance late = MeanAndVariance.ZERO;

    /** The chance that the same phase calls the same task again, and the mean time until it does. */
    double repeatChance;

    double repeatGap;

    /** A call's demand gives its count and, as the service time, its network delay. */
    RequestArc(RequestFlow flow, Demand demand, @Nullable LayeredEntry callee) {
        this.flow = flow;
        this.demand = demand;
        this.callee = callee;
        flow.arcs.add(this);
        if (callee != null) {
            callee.calls.add(this);
        }
    }

    double count() {
        return demand.visits();
    }

    /** Brings the service times up to date, and returns how long the client is held up by one request. */
    MeanAndVariance time() {
        RequestGraphNode server = flow.server;
        if (callee == null) {
            double seconds = demand.serviceTime() * server.inflation / server.availability;
            service = new MeanAndVariance(seconds, demand.variability() * seconds * seconds);
            double whole = own();
            return server.servesInOrder() && whole >= seconds
                    ? service.plus(flow.waitOf(whole - seconds))
                    : new MeanAndVariance(whole, demand.variability() * whole * whole);
        }
        service = callee.reply.times(1 / server.availability);
        late = callee.rest;
        return callee.reply
                .plus(MeanAndVariance.exponential(demand.serviceTime()))
                .plus(flow.waitOf(own() - demand.serviceTime()));
    }

    /** The part of a request's time that is spent at this server and not beneath it. */
    double own() {
        double wait = flow.waitFor(service.mean()) * demand.queueing();
        double seconds = callee == null ? service.mean() : demand.serviceTime();
        double withheld = callee == null ? 0 : service.mean() - callee.reply.mean();
        return (seconds + wait + withheld) * demand.awaited();
    }
}
