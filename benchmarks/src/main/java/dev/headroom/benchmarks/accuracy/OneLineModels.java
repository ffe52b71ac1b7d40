package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;

/** Random models in which nearly all waiting is done in one line, so that nothing dilutes an error there. Their workloads are open, at a light load. */
final class OneLineModels {
    private static final Model WIRE = Model.EMPTY.with("wire", Resource.of(Kind.DELAY));

    private OneLineModels() {}

    /** Two or three workloads make up to 30 visits each to one queue that serves in order, at once or after a delay. */
    static Model revisits(RandomModelParts draws) {
        Model model = WIRE.with(
                "q0",
                Resource.of(Kind.QUEUE)
                        .withScheduling(Resource.Scheduling.FCFS)
                        .withServers(draws.oneOf(1, 1, 1, 2, 4, 8)));
        for (int w = 0, workloads = (int) draws.oneOf(2, 3); w < workloads; w++) {
            double visits = draws.oneOf(1, 2, 3, 5, 10, 30);
            double each = draws.scale(0.003, 0.1) / Math.sqrt(visits);
            Work work = Work.NONE.with("q0", varying(visits, each, draws));
            work = draws.chance(0.5) ? work.with("wire", Demand.of(visits, each * draws.scale(0.1, 5))) : work;
            model = model.with(
                    "w" + w,
                    Workload.open(draws.scale(0.02, 0.1) / visits / each).withWork(work));
        }
        return model;
    }

    /** Two to four workloads hold a pool of 2 to 50, for times that differ up to a hundredfold. In half of the models they use a queue inside. */
    static Model unlikeHolders(RandomModelParts draws) {
        double cores = draws.oneOf(1, 2, 4, 8);
        double slots = draws.oneOf(2, 3, 5, 10, 20, 50);
        double computing = draws.chance(0.5) ? draws.scale(0.1, 1) * cores / slots : 0;
        Model model = WIRE.with("q0", Resource.of(Kind.QUEUE).withServers(cores))
                .with("pool", Resource.of(Kind.POOL).withServers(slots));
        for (int w = 0, workloads = (int) draws.oneOf(2, 3, 4); w < workloads; w++) {
            double visits = draws.oneOf(1, 1, 2, 5);
            double seconds = draws.scale(0.005, 0.5);
            Work held = Work.NONE
                    .with("wire", varying(visits, seconds / visits, draws))
                    .with("q0", Demand.of(visits, seconds / visits * computing * draws.scale(0.3, 3)));
            Work work = Work.NONE
                    .with("wire", Demand.of(seconds * draws.scale(0.02, 0.5)))
                    .holding("pool", held);
            model = model.with(
                    "w" + w, Workload.open(draws.scale(0.02, 0.1) / seconds).withWork(work));
        }
        return model;
    }

    private static Demand varying(double visits, double each, RandomModelParts draws) {
        return Demand.of(visits, each).withVariance(draws.oneOf(0.1, 1, 1, 3) * each * each);
    }
}
