package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.List;

/**
 * Random models with two pools of any size, such as threads and connections, over one to three shared queues. Each workload takes either pool, both
 * in turn, one inside the other, or neither.
 */
final class TwoPoolModels {
    private static final String OUTER = "outer";
    private static final String INNER = "inner";

    private TwoPoolModels() {}

    /** With open workloads, at a light load. */
    static Model mix(RandomModelParts draws) {
        Model model = Model.EMPTY.with("wire", Resource.of(Kind.DELAY));
        for (int q = 0, queues = (int) draws.oneOf(1, 2, 3); q < queues; q++) {
            model = model.with("q" + q, Resource.of(Kind.QUEUE).withServers(draws.oneOf(1, 1, 2, 4, 8)));
        }
        List<String> places = List.copyOf(model.resources().keySet());
        for (int w = 0, workloads = (int) draws.oneOf(2, 3, 4); w < workloads; w++) {
            double size = draws.scale(0.01, 0.1);
            model = model.with(
                    "w" + w, Workload.open(draws.scale(0.001, 0.01) / size).withWork(work(places, size, draws)));
        }
        for (String pool : List.of(OUTER, INNER)) {
            model = model.with(pool, Resource.of(Kind.POOL).withServers(draws.oneOf(1, 2, 4, 10, 10, 30, 200)));
        }
        return model;
    }

    private static Work work(List<String> places, double size, RandomModelParts draws) {
        Work free = Work.NONE;
        Work outer = Work.NONE;
        Work inner = Work.NONE;
        for (String place : places) {
            if (place.equals("q0") || draws.chance(0.8)) {
                double visits = draws.oneOf(1, 1, 2, 5);
                Demand demand = Demand.of(visits, size * draws.scale(0.3, 3) / visits);
                if (draws.chance(0.25)) {
                    free = free.with(place, demand);
                } else if (draws.chance(0.5)) {
                    outer = outer.with(place, demand);
                } else {
                    inner = inner.with(place, demand);
                }
            }
        }
        return draws.chance(0.7)
                ? holding(free, OUTER, holding(outer, INNER, inner))
                : holding(holding(free, OUTER, outer), INNER, inner);
    }

    private static Work holding(Work work, String pool, Work inside) {
        return inside.equals(Work.NONE) ? work : work.holding(pool, inside);
    }
}
