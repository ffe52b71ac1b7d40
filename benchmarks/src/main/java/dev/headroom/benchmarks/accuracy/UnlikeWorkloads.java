package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;

/**
 * A random model whose two or three workloads have little in common, as a lookup and a report have. Their sizes differ up to thirtyfold, and their
 * loads up to tenfold. They use a delay and one to three queues, the first of which is scheduled in some way.
 */
final class UnlikeWorkloads {
    private static final String POOL = "pool";
    private static final String FIRST_QUEUE = "q0";

    private final RandomModelParts draws;
    private final Model mix;

    /** @param pooled whether some of the work holds a pool, which may have any size */
    UnlikeWorkloads(RandomModelParts draws, boolean pooled) {
        this.draws = draws;
        Scheduling scheduling = pooled && draws.chance(1.0 / 3)
                ? Scheduling.PROCESSOR_SHARING
                : draws.chance(0.5) ? Scheduling.FCFS : Scheduling.PRIORITY;
        Model model = Model.EMPTY.with("wire", Resource.of(Kind.DELAY));
        for (int q = 0, queues = (int) draws.oneOf(1, 2, 3); q < queues; q++) {
            Resource queue = Resource.of(Kind.QUEUE).withServers(draws.oneOf(1, 1, 2, 4, 8));
            model = model.with("q" + q, q == 0 ? queue.withScheduling(scheduling) : queue);
        }
        for (int w = 0, workloads = (int) draws.oneOf(2, 3); w < workloads; w++) {
            double size = draws.scale(1, 30);
            model = model.with(
                    "w" + w,
                    Workload.open(draws.scale(0.1, 1) / size)
                            .withWork(work(model, size, pooled && (w == 0 || draws.chance(0.5))))
                            .withPriority(w == 0 ? 0 : (int) draws.oneOf(0, 1, 2)));
        }
        mix = pooled ? model.with(POOL, Resource.of(Kind.POOL).withServers(draws.oneOf(1, 2, 5, 10, 20, 100))) : model;
    }

    private Work work(Model model, double size, boolean holds) {
        Work free = Work.NONE;
        Work held = Work.NONE;
        for (String name : model.resources().keySet()) {
            boolean first = name.equals(FIRST_QUEUE);
            if (first || draws.chance(0.75)) {
                Demand demand = demand(model.resource(name), size);
                boolean inside = holds && (first || draws.chance(0.75));
                held = inside ? held.with(name, demand) : held;
                free = inside ? free : free.with(name, demand);
            }
        }
        return holds ? free.holding(POOL, held) : free;
    }

    private Demand demand(Resource resource, double size) {
        double visits = draws.oneOf(1, 1, 2, 5);
        double each = size * draws.scale(0.002, 0.02) * resource.servers() / visits;
        Demand demand = Demand.of(visits, each);
        return resource.scheduling() == Scheduling.FCFS
                ? demand.withVariance(draws.oneOf(0.1, 1, 1, 3) * each * each)
                : demand;
    }

    /** With open workloads, at a light load. */
    Model mix() {
        return mix;
    }

    /**
     * A model of open workloads, with 2 to 60 users for each workload, who offer half to 1.3 times the capacity. In a third of the models they hardly rest, as in a
     * load test, and offer up to 30 times. In another third the second workload stays open, and the load is 30 to 80%.
     */
    static Model withUsers(Model mix, RandomModelParts draws) {
        boolean mixed = draws.chance(1.0 / 3);
        double load =
                mixed ? draws.between(0.3, 0.8) : draws.chance(0.5) ? draws.between(0.5, 1.3) : draws.scale(1.3, 30);
        return mix.atLoad(load * Solver.capacity(mix).loadFactor()).mapWorkloads((name, workload) -> {
            double users = Math.round(draws.scale(2, 60));
            double rate = ((Intensity.Open) workload.intensity()).arrivalRate();
            return mixed && name.equals("w1")
                    ? workload
                    : workload.withIntensity(new Intensity.Closed(users, users / rate));
        });
    }
}
