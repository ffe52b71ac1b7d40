package dev.headroom.queueing.percentile;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Work;
import java.util.LinkedHashMap;
import java.util.Map;

/** A workload's demands at one resource, as far as they are awaited. */
record Service(double seconds, double variability, double visits, double queueing) {
    /** By resource, held or not. */
    static Map<String, Service> allOf(Work work) {
        Map<String, Service> services = new LinkedHashMap<>();
        work.forEach((name, demand) -> {
            if (demand.seconds() > 0) {
                Service one = new Service(
                        demand.seconds() * demand.awaited(),
                        demand.totalVariability(),
                        demand.visits(),
                        demand.queueing());
                services.merge(name, one, Service::and);
            }
        });
        return services;
    }

    /** Chance in the number of a task's turns is left to {@link Calls#spread}. */
    static Service ofTurns(Demand turns) {
        return new Service(turns.seconds(), turns.variability() / Math.max(1, turns.visits()), turns.visits(), 1);
    }

    /** Unequal visits count as fewer, since the long ones decide. */
    Service and(Service other) {
        double own = seconds + other.seconds > 0 ? seconds / (seconds + other.seconds) : 0.5;
        return new Service(
                seconds + other.seconds,
                own * own * variability + (1 - own) * (1 - own) * other.variability,
                1 / (own * own / Math.max(1, visits) + (1 - own) * (1 - own) / Math.max(1, other.visits)),
                own * queueing + (1 - own) * other.queueing);
    }

    /** The same, counted in a unit of so many seconds. */
    Service in(double unit) {
        return new Service(seconds / unit, variability, visits, queueing);
    }
}
