package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Work;
import java.util.LinkedHashMap;
import java.util.Map;

/** A workload's demands at one resource, as far as they are awaited. */
record AwaitedService(double seconds, double variability, double visits, double queueing) {
    /** By resource, held or not. */
    static Map<String, AwaitedService> allOf(Work work) {
        Map<String, AwaitedService> services = new LinkedHashMap<>();
        work.forEach((name, demand) -> {
            if (demand.seconds() > 0) {
                AwaitedService one = new AwaitedService(
                        demand.seconds() * demand.awaited(),
                        demand.totalVariability(),
                        demand.visits(),
                        demand.queueing());
                services.merge(name, one, AwaitedService::and);
            }
        });
        return services;
    }

    /** Chance in the number of a task's turns is left to {@link SynchronousCalls#spread}. */
    static AwaitedService ofTurns(Demand turns) {
        return new AwaitedService(
                turns.seconds(), turns.variability() / Math.max(1, turns.visits()), turns.visits(), 1);
    }

    /** Unequal visits count as fewer, since the long ones decide. */
    AwaitedService and(AwaitedService other) {
        double own = seconds + other.seconds > 0 ? seconds / (seconds + other.seconds) : 0.5;
        return new AwaitedService(
                seconds + other.seconds,
                own * own * variability + (1 - own) * (1 - own) * other.variability,
                1 / (own * own / Math.max(1, visits) + (1 - own) * (1 - own) / Math.max(1, other.visits)),
                own * queueing + (1 - own) * other.queueing);
    }

    /** As the sum of like visits. Less than one visit varies by being skipped, which gives no long tail. */
    Moments moments() {
        return visits < 1
                ? Moments.gamma(seconds, variability)
                : Moments.visit(seconds / visits, variability * visits).summed(visits, 1);
    }

    /** The same, counted in a unit of so many seconds. */
    AwaitedService in(double unit) {
        return new AwaitedService(seconds / unit, variability, visits, queueing);
    }
}
