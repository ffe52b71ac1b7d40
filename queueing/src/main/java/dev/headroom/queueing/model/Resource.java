package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Something that requests use or hold.
 *
 * @param servers servers of a queue, or the size of a pool; 0.6 is a CPU limit of 600m
 * @param background utilization per server that belongs to no workload
 * @param speedup service rate with n present, relative to one server; the last holds on; empty for plain servers
 * @param overhead every demand here is multiplied by {@code 1 + overhead * utilization}; above -1
 * @param attachment the shared paths through which a device is reached
 * @param queueing how much of the theoretical wait for a pool or lock is really felt
 * @param hybrid whether admission to a pool is simulated, with what lies inside as a flow equivalent
 * @param overheadUntil the utilization at which the overhead ends
 * @param overheadBeyond the overhead per unit of utilization beyond that; at 0 the demands level off
 * @param serversPerReplica splits the servers into replicas with a queue each; 0 where all share one queue
 * @param imbalance the busiest replica's load as a multiple of an even share. Utilization is that replica's
 * @param quotaPeriod seconds over which the servers are a quota on full-speed cores; 0 where they are no quota
 */
public record Resource(
        Kind kind,
        Scheduling scheduling,
        double servers,
        double background,
        List<Double> speedup,
        double overhead,
        @Nullable Attachment attachment,
        double queueing,
        boolean hybrid,
        double overheadUntil,
        double overheadBeyond,
        double serversPerReplica,
        double imbalance,
        double quotaPeriod) {

    public enum Kind {
        QUEUE,
        DELAY,
        POOL,
        LOCK,
        PATH
    }

    public enum Scheduling {
        PROCESSOR_SHARING,
        FCFS,
        PRIORITY,
        WEIGHTED
    }

    @Internal
    public Resource {
        speedup = List.copyOf(speedup);
    }

    public static Resource of(Kind kind) {
        return new Resource(kind, Scheduling.PROCESSOR_SHARING, 1, 0, List.of(), 0, null, 1, false, 1, 0, 0, 1, 0);
    }

    /** Whether requests are served by it, and slow each other down. */
    public boolean isQueue() {
        return kind == Kind.QUEUE || kind == Kind.PATH;
    }

    /** Whether requests hold it while they work elsewhere: a pool or a lock. */
    public boolean isHeld() {
        return kind == Kind.POOL || kind == Kind.LOCK;
    }

    /** Seconds of demand that a queue serves per second with so many present. Each server follows the speedup. */
    public double rate(double present) {
        double each = present / servers;
        if (speedup.isEmpty()) {
            return Math.min(present, peakRate());
        }
        if (each >= speedup.size()) {
            return peakRate();
        }
        int whole = (int) each;
        double below = whole == 0 ? 0 : speedup.get(whole - 1);
        return servers * (below + (each - whole) * (speedup.get(whole) - below));
    }

    /** The rate under a long queue, which utilization is measured against. */
    public double peakRate() {
        return speedup.isEmpty() ? servers / hottestLoad() : servers * speedup.get(speedup.size() - 1);
    }

    /** The number of separate queues. */
    public int replicas() {
        return serversPerReplica > 0 ? (int) Math.max(1, Math.round(servers / serversPerReplica)) : 1;
    }

    /** The {@link #imbalance}, as far as there are replicas to bear it. */
    @Internal
    public double hottestLoad() {
        return Math.min(imbalance, replicas());
    }

    /** One replica, as a resource of its own. */
    @Internal
    public Resource oneReplica() {
        return replicas() == 1 ? this : withServers(servers / replicas());
    }

    /** What the overhead multiplies every demand by at a utilization. */
    @Internal
    public double inflation(double utilization) {
        return 1
                + overhead * Math.min(utilization, overheadUntil)
                + overheadBeyond * Math.max(0, utilization - overheadUntil);
    }

    /** The utilization, at most 1, under a load that would use the given share were there no overhead. */
    @Internal
    public double utilization(double plain) {
        double atBend = background + plain * inflation(overheadUntil);
        double room = 1 - plain * (atBend <= overheadUntil ? overhead : overheadBeyond);
        return room > 0 ? Math.max(0, Math.min(1, overheadUntil + (atBend - overheadUntil) / room)) : 1;
    }

    /** Whether it has terms that adjust the analysis, and that the simulator has no mechanism for. */
    @Internal
    public boolean calibrated() {
        return overhead != 0 || overheadBeyond != 0 || queueing != 1 || replicas() > 1 || quotaPeriod > 0;
    }

    /** Whether a queue's background comes as requests that share its servers. Otherwise it slows them all. */
    @Internal
    public boolean backgroundArrives() {
        return background > 0 && scheduling == Scheduling.PROCESSOR_SHARING && (servers > 1 || !speedup.isEmpty());
    }

    /** Whether the requests of two workloads get equal shares of a queue while both are there. */
    @Internal
    public boolean sharesEqually(Workload one, Workload other) {
        return switch (scheduling) {
            case PROCESSOR_SHARING -> true;
            case FCFS -> false;
            case PRIORITY -> one.priority() == other.priority();
            case WEIGHTED -> one.weight() == other.weight();
        };
    }

    /** Whether the requests of one workload preempt those of another at a queue. */
    @Internal
    public boolean preempts(Workload one, Workload other) {
        return scheduling == Scheduling.PRIORITY && one.priority() > other.priority();
    }

    public Resource withScheduling(Scheduling value) {
        return changed(copy -> copy.scheduling = value);
    }

    public Resource withServers(double value) {
        return changed(copy -> copy.servers = value);
    }

    public Resource withBackground(double value) {
        return changed(copy -> copy.background = value);
    }

    public Resource withSpeedup(List<Double> value) {
        return changed(copy -> copy.speedup = value);
    }

    public Resource withOverhead(double value) {
        return changed(copy -> copy.overhead = value);
    }

    public Resource withAttachment(@Nullable Attachment value) {
        return changed(copy -> copy.attachment = value);
    }

    public Resource withQueueing(double value) {
        return changed(copy -> copy.queueing = value);
    }

    public Resource withHybrid(boolean value) {
        return changed(copy -> copy.hybrid = value);
    }

    public Resource withOverheadUntil(double value) {
        return changed(copy -> copy.overheadUntil = value);
    }

    public Resource withOverheadBeyond(double value) {
        return changed(copy -> copy.overheadBeyond = value);
    }

    public Resource withServersPerReplica(double value) {
        return changed(copy -> copy.serversPerReplica = value);
    }

    public Resource withImbalance(double value) {
        return changed(copy -> copy.imbalance = value);
    }

    public Resource withQuotaPeriod(double value) {
        return changed(copy -> copy.quotaPeriod = value);
    }

    private Resource changed(Consumer<Copy> change) {
        Copy copy = new Copy(this);
        change.accept(copy);
        return new Resource(
                kind,
                copy.scheduling,
                copy.servers,
                copy.background,
                copy.speedup,
                copy.overhead,
                copy.attachment,
                copy.queueing,
                copy.hybrid,
                copy.overheadUntil,
                copy.overheadBeyond,
                copy.serversPerReplica,
                copy.imbalance,
                copy.quotaPeriod);
    }

    private static final class Copy {
        private Scheduling scheduling;
        private double servers;
        private double background;
        private List<Double> speedup;
        private double overhead;
        private @Nullable Attachment attachment;
        private double queueing;
        private boolean hybrid;
        private double overheadUntil;
        private double overheadBeyond;
        private double serversPerReplica;
        private double imbalance;
        private double quotaPeriod;

        Copy(Resource original) {
            scheduling = original.scheduling;
            servers = original.servers;
            background = original.background;
            speedup = original.speedup;
            overhead = original.overhead;
            attachment = original.attachment;
            queueing = original.queueing;
            hybrid = original.hybrid;
            overheadUntil = original.overheadUntil;
            overheadBeyond = original.overheadBeyond;
            serversPerReplica = original.serversPerReplica;
            imbalance = original.imbalance;
            quotaPeriod = original.quotaPeriod;
        }
    }
}
