package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.transform.ModelTransformation;
import java.util.Map;

/** An effect that adds work to each workload that has it. How much depends on one parameter for each. */
abstract class AddedWork<E extends Effect> implements ModelTransformation {
    final Model model;
    /** By workload, in the order of the parameters. */
    final Map<String, E> effects;

    private final String name;
    private final Class<E> kind;
    private final double first;

    /** @param first each parameter before anything is known */
    AddedWork(String name, Model model, Class<E> kind, double first) {
        this.name = name;
        this.model = model;
        this.effects = model.effects(kind);
        this.kind = kind;
        this.first = first;
    }

    /** What the effect adds to a workload's own work. */
    abstract Work added(Work own, E effect, double parameter);

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final double[] start() {
        return effects.keySet().stream().mapToDouble(workload -> first).toArray();
    }

    @Override
    public final Model apply(double[] parameters) {
        Model plain = model.without(kind);
        int i = 0;
        for (Map.Entry<String, E> effect : effects.entrySet()) {
            Workload workload = plain.workload(effect.getKey());
            Work own = workload.work();
            plain = plain.with(
                    effect.getKey(), workload.withWork(own.plus(added(own, effect.getValue(), parameters[i++]))));
        }
        return plain;
    }
}
