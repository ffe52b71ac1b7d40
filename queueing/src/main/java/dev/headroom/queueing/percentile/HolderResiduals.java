package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.List;

/**
 * What is left of the holding times that a request finds at a full pool or lock. A wait that is short on average is a rare one, since it lasts
 * at least until a holder leaves. Times are those of the whole pool, taken as one fast server.
 */
final class HolderResiduals {
    private static final double FULLEST = 0.999;

    /** How fast the tail shortens as the long holders run out. It fits the simulator best over closed and mixed models. */
    private static final double DEPLETION = 8;

    private final double utilization;
    private final double crowded;
    private final ResidualVisits asGiven = new ResidualVisits();
    private final ResidualVisits ifExponential = new ResidualVisits();
    private final UsersInLine users = new UsersInLine();

    // Sums over the holders, each weighted by its part in the mean rest: of 1, and of the share of its users who are at
    // the pool.
    private double weight;
    private double present;

    // Their ratio is the mean holding time.
    private double holding;
    private double takings;

    /** @param unit the seconds in which times are counted */
    HolderResiduals(Model model, Performance means, String workload, String pool, double unit) {
        Resource resource = model.resource(pool);
        ResourceResult result = means.resource(pool);
        utilization = Math.min(FULLEST, result.utilization());
        crowded = OpenQueueWait.of(resource, utilization).crowded();
        result.shares().forEach((name, share) -> {
            WorkloadResult solved = means.workloads().get(name);
            if (solved != null && solved.throughput() > 0) {
                Workload holder = model.workload(name);
                double met = share * (name.equals(workload) ? Workload.othersAmong(holder.population()) : 1);
                double time = share * Math.min(1, resource.servers()) / solved.throughput() / unit;
                double variability = variability(holder.work().heldUnder(pool));
                asGiven.add(met, time, variability);
                ifExponential.add(met, time, 1);
                double atPool = share * resource.servers() + solved.throughput() * solved.residenceAt(pool);
                double inLine = Math.min(1, atPool / holder.population());
                // All wait alike for a pool, so their stays are taken to be equal.
                users.add(
                        met,
                        Moments.gamma(time, variability),
                        1,
                        solved.throughput() * unit / holder.population(),
                        inLine);
                weight += share * time;
                holding += met;
                takings += met > 0 ? met / time : 0;
                present += share > 0 ? share * time * inLine : 0;
            }
        });
    }

    private static double variability(Work held) {
        List<Moments> parts = new ArrayList<>();
        held.forEach((name, demand) -> parts.add(Moments.gamma(demand.seconds(), demand.totalVariability())));
        Moments whole = parts.stream().reduce(Moments.NONE, Moments::plus);
        return whole.mean() > 0 ? Math.max(0, whole.variance()) / whole.mean() / whole.mean() : 1;
    }

    /** The squared coefficient of variation of a holding time, over all holders. */
    double variability() {
        return holding > 0 ? Math.max(0, 2 * asGiven.moments().mean() * takings / holding - 1) : 1;
    }

    /**
     * The least that a wait of a given mean varies. Among arrivals its tail is that of one fast server, however many slots there are. Its mean is
     * shorter, since the first holder to leave decides, but each higher moment comes from longer lines, where that matters less. Where the
     * long holders are a few users, a request waits for one of them only.
     */
    Moments leastSpread(double wait) {
        if (!asGiven.any()) {
            return Moments.constant(wait);
        }
        double openness = Math.pow(Math.max(0, 1 - present / weight), DEPLETION);
        Moments line = asGiven.moments().repeated(utilization);
        double sooner = Math.min(1, wait / crowded / line.mean());
        double amongArrivals = line.square() / line.mean() * Math.sqrt(sooner);
        double spread = amongArrivals * Math.pow(2 * ifExponential.moments().mean() / amongArrivals, 1 - openness);
        if (spread < 2 * wait) {
            // A line of users that is seldom empty varies as a diffusion does, and less than an exponential wait.
            double ofLine = users.saturatedWaitVariance(asGiven.moments().mean()) / wait / wait;
            return Moments.waiting(wait, Math.max(spread / wait - 1, ofLine > 0 ? 1 / (1 + 1 / ofLine) : 0));
        }
        // How much heavier the tail is than that of one exponential.
        double heavier = line.cube() / line.square() * Math.pow(sooner, 0.25) / (1.5 * amongArrivals);
        return new Moments(
                wait, wait * spread, 1.5 * wait * spread * spread * Math.pow(Math.max(1, heavier), openness));
    }
}
