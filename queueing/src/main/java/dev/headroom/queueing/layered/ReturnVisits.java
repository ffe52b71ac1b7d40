package dev.headroom.queueing.layered;

import java.util.Arrays;
import java.util.List;

/**
 * How much more or less work a request finds at a server that serves in order, because it has just been there.
 *
 * <p>When a request leaves, all that it found has been served, and the queue holds only what came during its stay. After
 * a short visit that is far less than usual. The difference fades as the others come and go, so a request that soon
 * returns waits little, and a frequent caller seldom meets a rare one. For two single clients with exponential times
 * the rates used here are those of the Markov chain.
 */
final class ReturnVisits {
    /** Where requests wait less often than this, nothing that they leave behind changes an answer. */
    private static final double RARE = 1e-6;

    /** Keeps the rate of a client that is hardly ever away finite. */
    private static final double LEAST_AWAY = 1e-3;

    private final RequestGraph graph;
    private final RequestGraphNode server;
    private final List<RequestFlow> flows;

    /** By client, the chance that the threads that it needs are at the server already. */
    private final double[] here;

    // By incoming flow: its rate while its threads are away, and the sum of that over the flows that share them.
    private final double[] rateWhenAway;
    private final double[] sharedRate;

    /** By incoming flow, the seconds of work at the server for which its threads are blocked. */
    private final double[] blockingWork;

    ReturnVisits(RequestGraph graph, ThreadInterlock interlock, RequestGraphNode server) {
        this.graph = graph;
        this.server = server;
        flows = server.incoming;
        here = new double[graph.clients.size()];
        double[] away = new double[graph.clients.size()];
        for (CallingNode client : graph.clients) {
            for (RequestFlow flow : flows) {
                here[client.index] += interlock.hidden(client, flow.client) * flow.present();
            }
            away[client.index] = awayShare(client, away);
        }
        rateWhenAway = new double[flows.size()];
        Arrays.setAll(rateWhenAway, j -> flows.get(j).rate / away[flows.get(j).client.index]);
        sharedRate = new double[flows.size()];
        blockingWork = new double[flows.size()];
        for (int k = 0; k < flows.size(); k++) {
            RequestFlow other = flows.get(k);
            double blocking = other.work() * other.served / (other.served + other.servedLate + Double.MIN_NORMAL);
            for (int j = 0; j < flows.size(); j++) {
                double shared = interlock.hidden(flows.get(j).client, other.client);
                sharedRate[j] += shared * rateWhenAway[k];
                blockingWork[j] += shared * blocking;
            }
        }
    }

    static boolean matterAt(RequestGraphNode server) {
        return server.servesInOrder()
                && server.canFill()
                && server.incoming.stream().anyMatch(flow -> flow.waitChance > RARE);
    }

    /**
     * The seconds to add to the work that each incoming flow finds.
     *
     * @param arrivals what those flows would find if they came at a random time
     */
    double[] changesOfWork(List<RefinedWait> arrivals, ThreadHandover handover) {
        double[] leftBehind = new double[graph.arcs];
        double inflow = 0;
        double usualWork = 0;
        double[] ahead = new double[flows.size()];
        for (RefinedWait arrival : arrivals) {
            Arrays.setAll(ahead, j -> arrival.shareAhead(flows.get(j)));
            double work = arrival.overtaken + Double.MIN_NORMAL;
            for (int j = 0; j < ahead.length; j++) {
                work += ahead[j] * flows.get(j).work();
                inflow += arrival.flow.rate
                        * ahead[j]
                        * rateWhenAway[j]
                        * flows.get(j).serviceTime();
            }
            usualWork += arrival.flow.rate * arrival.othersWork();
            for (RequestArc arc : arrival.flow.arcs) {
                leftBehind[arc.index] = (workThatComes(arc, ahead, work) - arrival.othersWork()) / server.size;
            }
        }
        double[] changes = new double[flows.size()];
        if (usualWork > Double.MIN_NORMAL) {
            // An empty server starts to fill at the rate of the inflow, which sets how fast any difference fades.
            double[] trace =
                    FadingTrace.onArrival(graph, handover, server, inflow / usualWork, arc -> leftBehind[arc.index]);
            Arrays.setAll(changes, j -> trace[flows.get(j).index]);
        }
        return changes;
    }

    /**
     * The seconds of work that come during one stay. A client cannot come while it is blocked ahead of the request, which
     * is for its own part of the wait and, if it was there first, for half of the rest. Its threads come only once.
     */
    private double workThatComes(RequestArc arc, double[] ahead, double work) {
        double wait = arc.flow.waitFor(0);
        double seconds = 0;
        for (int j = 0; j < ahead.length; j++) {
            RequestFlow other = flows.get(j);
            double unblocked =
                    Math.max(0, 1 - blockingWork[j] / work) * (1 - Math.min(1, here[other.client.index]) / 2);
            double stay = arc.service.mean() + wait * unblocked;
            seconds += ahead[j] * rateWhenAway[j] * stay / (1 + sharedRate[j] * stay) * other.serviceTime();
        }
        return seconds;
    }

    /** A client can call while its callers' threads are away, and its own too. The two are taken to be independent. */
    private double awayShare(CallingNode client, double[] away) {
        double callersAway = 1 - client.meanOverCalls(call -> 1 - away[call.flow.client.index]);
        double own = here[client.index] - client.meanOverCalls(call -> here[call.flow.client.index]);
        return Math.max(LEAST_AWAY, Math.min(1, own > 0 ? callersAway * (1 - own) : callersAway - own));
    }
}
