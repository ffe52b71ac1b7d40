package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.preemption.StallWait;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The backlog of a pool or lock whose holders share a queue with open requests that do not hold it. While enough of those are there, holders
 * are so slow that the pool is overloaded. The longer such requests are, the longer that lasts, however light the mean load is.
 *
 * <p>The crowd is a birth and death chain, and the backlog a fluid that it drives. The mean of that fluid follows from the chain's Poisson
 * equation, once it is known at which crowds there is a backlog. Below the overload, that chance is taken to fall exponentially with the
 * spare capacity, at the rate at which as much drains as piles up.
 */
final class CrowdBacklog {
    private static final int LARGEST_CROWD = 2000;
    private static final double NEGLIGIBLE = 1e-10;
    private static final int MOST_EVALUATIONS = 10_000;

    /** Of the wait of those who meet a backlog. Most crowds soon thin out and a few last, so it is above that of an exponential. */
    private static final double VARIABILITY = 2;

    private final double slots;

    // Seconds of demand per second at the queue: the holders', the crowd's, and what the background and other pools
    // leave for both.
    private double held;
    private double load;
    private double room;

    /** The mean number of holders who are at other resources. */
    private double elsewhere;

    /** The mean demand of the crowd's requests, weighted by their load. */
    private double seconds;

    /** @param growth of the backlog, as a share of the pool's flow; negative where it drains */
    private record Crowd(double chance, double growth) {
        /** The chance of this crowd with a backlog, which is less the faster that drains. */
        double backlogged(double falloff) {
            return growth >= 0 ? chance : chance * Math.pow(falloff, growth / (growth - 1));
        }
    }

    private CrowdBacklog(OperatingPoint point, int pool, int station) {
        IndexedModel layout = point.layout;
        slots = layout.slots(pool);
        room = point.rates(station).peak() - point.background(station);
        for (ResourceUse use : layout.byResource.get(station)) {
            if (use.scope() == pool) {
                held += point.load(use);
            } else if (use.scope() == layout.outside && isOpen(point, use)) {
                load += point.load(use);
                seconds += point.load(use) * use.demand().seconds();
            } else {
                room -= point.load(use);
            }
        }
        seconds /= load;
        for (ResourceUse taker : layout.byResource.get(pool)) {
            for (ResourceUse use : taker.inside()) {
                double time = point.residence(use, point.pool(pool).stretch(use, 1));
                elsewhere += use.resource() == station ? 0 : point.throughput[use.workload()] * time;
            }
        }
    }

    /** What each taker of the pool waits. Users are too few to pile up so, and a queue that is not shared has no such crowd. */
    static StallWait of(OperatingPoint point, int pool, int station) {
        IndexedModel layout = point.layout;
        boolean happens = layout.resources[station].isQueue()
                && layout.resources[station].scheduling() == Resource.Scheduling.PROCESSOR_SHARING
                && point.pool(pool).limit > 1
                && layout.byResource.get(station).stream()
                        .anyMatch(use -> use.scope() == layout.outside && isOpen(point, use))
                && layout.byResource.get(pool).stream().allMatch(taker -> isOpen(point, taker));
        if (!happens) {
            return StallWait.NONE;
        }
        CrowdBacklog backlog = new CrowdBacklog(point, pool, station);
        return backlog.waitIn(backlog.crowds(point.rates(station).at(1)), point.pool(pool).limit);
    }

    private static boolean isOpen(OperatingPoint point, ResourceUse use) {
        return Double.isInfinite(point.users[use.workload()]);
    }

    /** By size, from none. The holders take what they need of the queue, or else what a full pool can get. */
    private List<Crowd> crowds(double fastest) {
        List<Crowd> crowds = new ArrayList<>();
        double weight = 1;
        double total = 0;
        for (int size = 0; size < LARGEST_CROWD && weight > NEGLIGIBLE * total && room > held + load; size++) {
            double stretch = Math.max(1 / fastest, stretchOfFullPool(size));
            weight *= size == 0 ? 1 : load / Math.max(size / stretch, Math.min(size * fastest, room - held));
            total += weight;
            crowds.add(new Crowd(weight, 1 - slots / (elsewhere + held * stretch)));
        }
        double all = total;
        return Double.isFinite(all)
                ? crowds.stream()
                        .map(crowd -> new Crowd(crowd.chance / all, crowd.growth))
                        .toList()
                : List.of();
    }

    /** A holder shares the queue with the crowd, and with each other holder for the part of its time that it spends there (Schweitzer). */
    private double stretchOfFullPool(int crowd) {
        double middle = ((crowd + Math.max(1, slots)) / room - elsewhere / held) / 2;
        double product = (crowd + 1) * elsewhere / held / room;
        double root = Math.sqrt(middle * middle + product);
        return middle >= 0 ? middle + root : product / (root - middle);
    }

    /** @param limit the most that the pool passes in the long run, as a multiple of its flow */
    private StallWait waitIn(List<Crowd> crowds, double limit) {
        if (!(meanGrowth(crowds, 0) > NEGLIGIBLE)) {
            return StallWait.NONE;
        }
        double drift = meanGrowth(crowds, 1);
        double falloff = drift < 0
                ? new BrentSolver(1e-12, 1e-15, 0).solve(MOST_EVALUATIONS, guess -> meanGrowth(crowds, guess), 0, 1)
                : 1;
        // The Poisson equation gives how much more will pile up with each further request in the crowd.
        // Each such step counts with the growth of the backlog at that size and above.
        double excess = 0;
        double growing = 0;
        double area = 0;
        double chance = 0;
        for (int size = crowds.size() - 1; size >= 0; size--) {
            Crowd crowd = crowds.get(size);
            double backlogged = crowd.backlogged(falloff);
            excess += crowd.chance * (crowd.growth - drift);
            growing += backlogged * crowd.growth;
            chance += backlogged;
            area += size == 0 || crowds.get(size - 1).chance < NEGLIGIBLE
                    ? 0
                    : growing * excess / crowds.get(size - 1).chance;
        }
        double mean = area * seconds / load / Math.max(-drift, limit - 1);
        return mean > 0 ? StallWait.metWithChance(chance, Moments.gamma(mean / chance, VARIABILITY)) : StallWait.NONE;
    }

    /** Over all the time, counting only that with a backlog. */
    private static double meanGrowth(List<Crowd> crowds, double falloff) {
        double sum = 0;
        for (Crowd crowd : crowds) {
            sum += crowd.backlogged(falloff) * crowd.growth;
        }
        return sum;
    }
}
