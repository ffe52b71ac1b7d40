package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Memory divided equally among the requests under way, each of which misses as often as its lifetime curve says for
 * its part (Lazowska et al. 1984, section 9.5). The parameters are how many share the memory with each workload's
 * request, itself included.
 */
final class PageFaults extends AddedWork<Effect.Paging> {
    PageFaults(Model model) {
        super("paging", model, Effect.Paging.class, 1);
    }

    @Override
    Work added(Work own, Effect.Paging effect, double level) {
        return faults(own, effect, lifetime(effect.lifetime(), effect.memory() / level));
    }

    /** Misses happen where the processor is used, inside whatever is held then. */
    private static Work faults(Work work, Effect.Paging effect, double lifetime) {
        double seconds =
                work.demands().getOrDefault(effect.processor(), Demand.of(0)).seconds();
        Work faults = seconds > 0
                ? Work.NONE.with(effect.device(), Demand.of(seconds / lifetime, effect.faultTime()))
                : Work.NONE;
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            faults = faults.holding(held.getKey(), faults(held.getValue(), effect, lifetime));
        }
        return faults;
    }

    /** Straight between the points and from the origin to the first; level after the last. */
    private static double lifetime(List<Effect.Lifetime> curve, double memory) {
        Effect.Lifetime below = new Effect.Lifetime(0, 0);
        for (Effect.Lifetime point : curve) {
            if (memory <= point.memory()) {
                return below.seconds()
                        + (point.seconds() - below.seconds())
                                * (memory - below.memory())
                                / (point.memory() - below.memory());
            }
            below = point;
        }
        return below.seconds();
    }

    @Override
    public double[] update(double[] levels, Performance simpler) {
        if (effects.keySet().stream()
                .anyMatch(name -> Double.isInfinite(simpler.workload(name).responseTime()))) {
            return levels;
        }
        return effects.keySet().stream()
                .mapToDouble(name -> level(name, simpler))
                .toArray();
    }

    private double level(String own, Performance simpler) {
        double level = 1;
        for (String other : effects.keySet()) {
            WorkloadResult result = simpler.workload(other);
            level += ConcurrentRequests.met(model, own, other)
                    * result.throughput()
                    * ConcurrentRequests.activeSeconds(model, result);
        }
        // A pool around the processor's work admits no more than its size.
        Effect.Paging effect = Objects.requireNonNull(effects.get(own));
        Work work = model.workload(own).work();
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            if (held.getValue().secondsAt(effect.processor()) == work.secondsAt(effect.processor())) {
                level = Math.min(
                        level, Math.max(1, model.resource(held.getKey()).servers()));
            }
        }
        return level;
    }
}
