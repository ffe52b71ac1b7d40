package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.solution.Performance;

/**
 * More users than a pool holds, each swapped in when it finds its place gone (Lazowska et al. 1984, section 9.4). A
 * device used inside the pool gets the swaps there (Algorithm 9.5); any other is visited before the pool (Algorithm
 * 9.4). The parameters are each workload's chance of a swap.
 */
final class SwappingOverhead extends AddedWork<Effect.Swapping> {
    SwappingOverhead(Model model) {
        super("swapping", model, Effect.Swapping.class, 0);
    }

    @Override
    Work added(Work own, Effect.Swapping effect, double chance) {
        Work swap = Work.NONE.with(effect.device(), Demand.of(chance, effect.time()));
        boolean shared = own.holding().getOrDefault(effect.pool(), Work.NONE).secondsAt(effect.device()) > 0;
        return shared ? Work.NONE.holding(effect.pool(), swap) : swap;
    }

    @Override
    public double[] update(double[] chances, Performance simpler) {
        return effects.values().stream()
                .mapToDouble(effect -> chance(effect.pool(), simpler))
                .toArray();
    }

    private double chance(String pool, Performance simpler) {
        double users = model.workloads().values().stream()
                .filter(workload -> workload.work().holding().containsKey(pool))
                .mapToDouble(workload -> workload.population())
                .sum();
        double places = model.resource(pool).servers();
        double ready = simpler.resource(pool).queueLength();
        if (users <= places) {
            return 0;
        }
        return ready >= places ? 1 : 1 - (places - ready) / (users - ready);
    }
}
