package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Transformation;
import java.util.Map;

/**
 * More users than a pool holds, each swapped in when it finds its place gone (Lazowska et al. 1984, section 9.4). A
 * device used inside the pool gets the swaps there (Algorithm 9.5); any other is visited before the pool (Algorithm
 * 9.4). The parameters are each workload's chance of a swap.
 */
final class Swaps implements Transformation {
    private final Model model;
    private final Map<String, Effect.Swapping> swapping;

    Swaps(Model model) {
        this.model = model;
        swapping = model.effects(Effect.Swapping.class);
    }

    @Override
    public String name() {
        return "swapping";
    }

    @Override
    public double[] start() {
        return new double[swapping.size()];
    }

    @Override
    public Model apply(double[] chances) {
        Model plain = model.without(Effect.Swapping.class);
        int i = 0;
        for (Map.Entry<String, Effect.Swapping> entry : swapping.entrySet()) {
            Effect.Swapping effect = entry.getValue();
            Workload workload = plain.workload(entry.getKey());
            Work swap = Work.NONE.with(effect.device(), Demand.of(chances[i++], effect.time()));
            boolean shared = workload.work()
                            .holding()
                            .getOrDefault(effect.pool(), Work.NONE)
                            .secondsAt(effect.device())
                    > 0;
            plain = plain.with(
                    entry.getKey(),
                    workload.withWork(workload.work().plus(shared ? Work.NONE.holding(effect.pool(), swap) : swap)));
        }
        return plain;
    }

    @Override
    public double[] update(double[] chances, Performance simpler) {
        return swapping.values().stream()
                .mapToDouble(effect -> chance(effect.pool(), simpler))
                .toArray();
    }

    private double chance(String pool, Performance simpler) {
        double users = model.workloads().values().stream()
                .filter(workload -> workload.work().holding().containsKey(pool))
                .mapToDouble(workload -> workload.intensity() instanceof Intensity.Closed closed
                        ? closed.users()
                        : Double.POSITIVE_INFINITY)
                .sum();
        double places = model.resource(pool).servers();
        double ready = simpler.resource(pool).queueLength();
        if (users <= places) {
            return 0;
        }
        return ready >= places ? 1 : 1 - (places - ready) / (users - ready);
    }
}
