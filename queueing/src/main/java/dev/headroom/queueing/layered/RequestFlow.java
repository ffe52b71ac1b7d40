package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;

/** All the requests from one client to one server that are scheduled alike, and so wait alike. */
final class RequestFlow {
    final CallingNode client;
    final RequestGraphNode server;
    final int priority;
    final double weight;
    final List<RequestArc> arcs = new ArrayList<>();
    int index;

    /** At a shared server, residence over service time; where requests wait their turn, 1 + the wait in units. */
    double stretch = 1;

    /** How much faster than in proportion its queue grows with its own client's load. */
    double dispersion;

    /** The chance that a request waits at all. */
    double waitChance = 1;

    /** Where the search for the crowd that it meets ended last time. */
    double crowdIntensity;

    /** Requests per second. */
    double rate;

    /** Mean requests that wait, are served while their client waits, and are served after the reply. */
    double waiting;

    double served;
    double servedLate;

    /** Mean seconds of service that remain of those two kinds of requests in service, in all. */
    double remaining;

    double remainingLate;

    /** How many fewer requests of any flow an arrival finds here, because of the threads that it holds. */
    double interlocked;

    RequestFlow(CallingNode client, RequestGraphNode server, int priority, double weight) {
        this.client = client;
        this.server = server;
        this.priority = priority;
        this.weight = weight;
    }

    /** Mean requests whose client is blocked here. */
    double present() {
        return waiting + served;
    }

    double serviceTime() {
        return (served + servedLate) / rate;
    }

    double waitFor(double serviceTime) {
        return (stretch - 1) * (server.servesInOrder() ? server.unit : serviceTime);
    }

    /** Mean seconds of service that its requests at the server still need, in all. */
    double work() {
        return remaining + remainingLate + waiting * serviceTime();
    }

    /** A wait with the given mean, which is exponential for those who wait at all. A long mean shows that most do. */
    MeanAndVariance waitOf(double mean) {
        if (mean <= 0) {
            return MeanAndVariance.exponential(mean);
        }
        double chance = Math.max(waitChance, mean / (mean + server.unit));
        return new MeanAndVariance(mean, mean * mean * (2 / chance - 1));
    }

    /** Sums its arcs, whose rates and times must be up to date. */
    void gather() {
        rate = Double.MIN_NORMAL;
        waiting = 0;
        served = 0;
        servedLate = 0;
        remaining = 0;
        remainingLate = 0;
        for (RequestArc arc : arcs) {
            rate += arc.rate;
            waiting += arc.rate * waitFor(arc.service.mean());
            served += arc.rate * arc.service.mean();
            servedLate += arc.rate * arc.late.mean();
            remaining += arc.rate * (arc.service.square() / 2 + arc.service.mean() * arc.late.mean());
            remainingLate += arc.rate * arc.late.square() / 2;
        }
    }
}
