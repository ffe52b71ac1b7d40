package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Resource;
import java.util.ArrayList;
import java.util.List;

/**
 * A node of the request graph. As in the paper, a processor is a task that only serves; here a pool or a lock is one
 * too, whose entries are the sections that hold it, and a workload is one that only asks.
 */
final class RequestGraphNode {
    /** More threads than this never run out in any model that can be told from one with infinitely many. */
    private static final double MOST_THREADS = 100_000;

    enum Role {
        WORKLOAD,
        BACKGROUND,
        THREADS,
        QUEUE,
        DELAY
    }

    final String name;
    final Role role;
    final Resource resource;

    /** Servers, threads or users that its requests can have; at least 1 for a server. */
    final double size;

    /** The share of the time that a server is there for the workloads. */
    final double availability;

    private final boolean inOrder;

    final List<CallingNode> clients = new ArrayList<>();
    final List<LayeredEntry> operations = new ArrayList<>();
    final List<RequestFlow> incoming = new ArrayList<>();
    final List<RequestFlow> outgoing = new ArrayList<>();

    int index;

    /** The most requests that it can have under way. */
    double concurrency;

    /** Mean threads or servers at work. */
    double busy;

    /** The typical service time, in which a wait for one's turn is counted. */
    double unit = 1;

    /** Mean seconds from the start of a service to its reply. */
    double replyTime;

    /** How many fewer others a thread finds at work than {@link #busy}. */
    double missing;

    /** What load-dependent overhead multiplies the demands by. */
    double inflation = 1;

    /** How much longer than in proportion the threads are held as their load grows. */
    double dispersion;

    RequestGraphNode(String name, Role role, Resource resource) {
        this.name = name;
        this.role = role;
        this.resource = resource;
        double servers =
                resource.servers() * (role == Role.THREADS ? 1 - resource.background() : 1 / resource.hottestLoad());
        boolean slow = servers < 1 && resource.speedup().isEmpty() && role != Role.WORKLOAD;
        size = slow ? 1 : role == Role.THREADS && servers > MOST_THREADS ? Double.POSITIVE_INFINITY : servers;
        boolean concealed = role == Role.QUEUE && !backgroundArrives();
        inOrder = role == Role.THREADS
                || (resource.scheduling() == Resource.Scheduling.FCFS
                        && resource.speedup().isEmpty());
        availability = (slow ? servers : 1) * (concealed ? 1 - resource.background() : 1);
    }

    /** Whether its background is a stream of requests. Otherwise it slows or takes away servers. */
    boolean backgroundArrives() {
        return role == Role.QUEUE && resource.backgroundArrives();
    }

    /** Requests per second; never quite 0. */
    double arrivalRate() {
        double rate = Double.MIN_NORMAL;
        for (RequestFlow flow : incoming) {
            rate += flow.rate;
        }
        return rate;
    }

    boolean canFill() {
        return role == Role.QUEUE || (role == Role.THREADS && Double.isFinite(size));
    }

    /** Whether requests wait their turn, so that a wait does not depend on the size of the request. */
    boolean servesInOrder() {
        return inOrder;
    }

    double rate(double present) {
        return resource.speedup().isEmpty() ? Math.min(present, size) : resource.rate(present);
    }

    double peakRate() {
        return resource.speedup().isEmpty() ? size : resource.peakRate();
    }

    /** The share of what is there for requests that they use. */
    double load() {
        return canFill() ? busy / peakRate() : 0;
    }

    /** How much one more request present lengthens a wait, as a share of what it would at a full server (Sakasegawa). */
    double congestion() {
        return Math.pow(Math.min(1, load()), Math.sqrt(2 * (Math.max(1, size) + 1)) - 2);
    }

    double utilization() {
        return backgroundArrives() ? load() : resource.background() + (1 - resource.background()) * load();
    }
}
