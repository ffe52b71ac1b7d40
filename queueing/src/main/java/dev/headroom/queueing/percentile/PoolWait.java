package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A workload's wait to get into a pool or lock. Under open load, or that of many users, it is long just when the queues used inside are crowded,
 * which is when the request is slow there too.
 */
record PoolWait(Model model, Performance means, String workload, String pool) {
    /**
     * The wait for a pool changes by so many times the relative change of the holding time. It is that of one server at
     * 75% busy, and it fits the simulator best over all loads.
     */
    private static final double ELASTICITY = 5;

    /** The same for what a {@link LastingCrowd} adds to the spread of that wait. It fits the simulator best over open and closed models. */
    private static final double LASTING_ELASTICITY = 3;

    /**
     * Those who take a pool.
     *
     * @param users the most that can be there
     * @param variability of their holding times, as a squared coefficient of variation
     */
    record Takers(double users, double variability) {
        static final Takers ARRIVALS = new Takers(Double.POSITIVE_INFINITY, 1);

        /** The variance of a wait in turns, if the pool is always full. It comes from the number who are away, and from the turns' lengths. */
        double saturatedVariance(double atPool, double waiting) {
            return Double.isInfinite(users)
                    ? users
                    : Math.max(0, users - atPool) * (1 + variability) / 2 + waiting * variability;
        }
    }

    /**
     * A time with this wait added, both in units of the mean response time.
     *
     * @param sways by queue, its {@link ResidenceDistribution#sway}
     */
    Moments addedTo(Moments time, Map<String, Double> sways) {
        WorkloadResult result = means.workload(workload);
        double mean = result.responseTime();
        double wait = result.residenceAt(pool) / mean;
        double hold = 0;
        double together = 0;
        double lasting = 0;
        double fullest = means.resource(pool).utilization();
        for (Map.Entry<String, Double> share : heldShares().entrySet()) {
            double sway = sways.getOrDefault(share.getKey(), 0.0);
            double stay = share.getValue() * result.residenceAt(share.getKey());
            hold += stay / mean;
            lasting += stay / mean * LastingCrowd.sway(model, means, share.getKey(), workload, stay + wait * mean);
            together += share.getValue() * sway * sway;
            fullest = Math.max(fullest, means.resource(share.getKey()).utilization());
        }
        double openness = model.workload(workload).intensity() instanceof Intensity.Open ? 1 : openness(fullest);
        Moments swings = Moments.gamma(1, hold > 0 ? Math.pow(LASTING_ELASTICITY * lasting / hold, 2) : 0);
        Moments waited = Moments.constant(wait);
        if (wait > 1e-9) {
            HolderResiduals holders = new HolderResiduals(model, means, workload, pool, mean);
            double users = users();
            Takers takers =
                    Double.isFinite(users) ? new Takers(users, Math.min(1, holders.variability())) : Takers.ARRIVALS;
            waited = moments(model.resource(pool), means.resource(pool), wait, 1, takers);
            Moments least = holders.leastSpread(wait);
            waited = least.square() > waited.square() ? least : waited;
        }
        return time.plus(waited.times(swings), hold > 0 ? openness * ELASTICITY * wait * together / hold : 0);
    }

    /** This wait, given its moments. Its chance is known only where all who take the pool are open arrivals. */
    WaitInLine inLine(Moments wait) {
        if (!model.tasks().isEmpty() || takers().anyMatch(taker -> taker.intensity() instanceof Intensity.Closed)) {
            return WaitInLine.NONE;
        }
        OpenQueueWait queue =
                OpenQueueWait.of(model.resource(pool), means.resource(pool).utilization());
        return WaitInLine.of(wait, queue.crowded(), 1, true);
    }

    private Stream<Workload> takers() {
        return model.workloads().values().stream()
                .filter(other -> !other.work().heldUnder(pool).equals(Work.NONE));
    }

    /** By resource, the share of the workload's demand there that is made while it holds the pool. */
    private Map<String, Double> heldShares() {
        Work work = model.workload(workload).work();
        Map<String, Double> shares = new LinkedHashMap<>();
        work.heldUnder(pool).forEach((at, demand) -> {
            if (demand.seconds() > 0) {
                shares.merge(at, demand.seconds() / work.secondsAt(at), Double::sum);
            }
        });
        return shares;
    }

    /** Those who take the pool; infinite if any come as open arrivals. */
    private double users() {
        return takers().mapToDouble(Workload::population).sum();
    }

    /** How far users crowd a queue as open arrivals would, from 0 to 1. They do while its swings take few of those who are thinking. */
    private double openness(double utilization) {
        double thinking = 0;
        for (Map.Entry<String, Workload> workload : model.workloads().entrySet()) {
            if (workload.getValue().intensity() instanceof Intensity.Closed closed) {
                thinking += means.workload(workload.getKey()).throughput() * closed.thinkTime();
            }
        }
        return 1 - 1 / (1 + thinking * (1 - utilization) * (1 - utilization));
    }

    /**
     * From the mean of the waits together.
     *
     * @param times how often a request takes the pool
     */
    static Moments moments(Resource pool, ResourceResult result, double wait, double times, Takers takers) {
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
        double most = takers.saturatedVariance(result.queueLength(), waiting) / waiting / waiting;
        double least = Math.min(1, takers.variability / waiting) / Math.max(1, times);
        return Moments.waiting(wait, Math.max(Math.min(most, variability / apart), least));
    }
}
