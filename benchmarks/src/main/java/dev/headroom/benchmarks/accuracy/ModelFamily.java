package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.solution.Method;
import java.util.List;
import java.util.Optional;

/** The kinds of random model on which methods are compared with the simulator. */
enum ModelFamily {
    SEPARABLE(Method.EXACT_MVA, Method.LINEARIZER, Method.SCHWEITZER),
    FCFS(Method.FCFS_MVA),
    PRIORITY(Method.SHADOW_SERVER),
    WEIGHTED(Method.GLOBAL_BALANCE),
    POOLS(Method.FLOW_EQUIVALENT, Method.RENDEZVOUS),
    LOCKS(Method.AGGREGATE_SERVER, Method.GLOBAL_BALANCE),
    PATHS(Method.EXACT_MVA),
    SERVICES(Method.AUTO),
    SINGLE_THREADS,
    PREEMPTED_POOLS,
    CROWDED_POOLS,
    PREEMPTED_QUEUES,
    UNLIKE_QUEUES,
    UNLIKE_POOLS,
    REVISITS,
    UNLIKE_HOLDERS,
    TWO_POOLS;

    /** The named methods that are meant for it. */
    @SuppressWarnings("ImmutableEnumChecker")
    final List<Method> methods;

    ModelFamily(Method... methods) {
        this.methods = List.of(methods);
    }

    Model model(boolean open, long seed) {
        return open ? open(seed) : closed(seed);
    }

    /** The same seed gives the same model. Its workloads are closed, with a load around the knee. */
    Model closed(long seed) {
        RandomModelParts draws = draws(seed);
        return switch (this) {
            case SEPARABLE -> draws.loaded(draws.network(Scheduling.PROCESSOR_SHARING));
            case FCFS -> draws.loaded(draws.network(Scheduling.FCFS));
            case PRIORITY -> draws.loaded(draws.network(Scheduling.PRIORITY));
            case WEIGHTED -> draws.loaded(draws.network(Scheduling.WEIGHTED));
            case POOLS -> draws.loaded(draws.holding(Kind.POOL));
            case LOCKS -> draws.loaded(draws.holding(Kind.LOCK));
            case PATHS -> draws.loaded(draws.devices());
            case SERVICES -> draws.loaded(draws.tasks(false));
            case SINGLE_THREADS -> draws.tasks(true);
            case PREEMPTED_POOLS -> draws.loaded(draws.preempted(draws.holding(Kind.POOL)));
            case CROWDED_POOLS -> draws.loaded(draws.crowdedPool());
            case PREEMPTED_QUEUES -> draws.loaded(draws.preempted(draws.network(Scheduling.PRIORITY)));
            case UNLIKE_QUEUES, UNLIKE_POOLS, REVISITS, UNLIKE_HOLDERS, TWO_POOLS ->
                UnlikeWorkloads.withUsers(openMix(draws).orElseThrow(), draws);
        };
    }

    /** The same system with open workloads, at 30 to 85% of the capacity that the solver gives it. */
    Model open(long seed) {
        RandomModelParts draws = new RandomModelParts(~seed);
        Model mix = openMix(draws(seed)).orElseGet(() -> withLikeRates(closed(seed), draws));
        return mix.atLoad(Solver.analytically(mix).capacity().loadFactor() * draws.between(0.3, 0.85));
    }

    /** For the families whose workloads come at rates of their own. */
    private Optional<Model> openMix(RandomModelParts draws) {
        return switch (this) {
            case UNLIKE_QUEUES, UNLIKE_POOLS -> Optional.of(new UnlikeWorkloads(draws, this == UNLIKE_POOLS).mix());
            case REVISITS -> Optional.of(OneLineModels.revisits(draws));
            case UNLIKE_HOLDERS -> Optional.of(OneLineModels.unlikeHolders(draws));
            case TWO_POOLS -> Optional.of(TwoPoolModels.mix(draws));
            default -> Optional.empty();
        };
    }

    private static Model withLikeRates(Model system, RandomModelParts draws) {
        return system.mapWorkloads((name, w) -> w.withIntensity(
                new Intensity.Open(draws.scale(0.01, 0.04) * RandomModelParts.frequency(system, name))));
    }

    private RandomModelParts draws(long seed) {
        return new RandomModelParts(seed * 31 + ordinal());
    }
}
