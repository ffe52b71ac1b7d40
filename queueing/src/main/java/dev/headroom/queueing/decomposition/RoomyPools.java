package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The pools of a model that are hardly ever full. They hold nobody up, so the model is solved without them. As flow equivalents they would hide
 * from each other, and from any pool around them, who meets whom at the queues inside.
 */
public final class RoomyPools {
    /** Of the requests that find a pool full, or of their time that they wait for it. So little reaches neither a mean nor p99. */
    private static final double NEGLIGIBLE = 1e-3;

    /** A pool that is busier than this does fill, unless it has a slot for every user. */
    private static final double MOSTLY_FREE = 0.5;

    private final Model model;
    private final Set<String> names;

    private RoomyPools(Model model, Set<String> names) {
        this.model = model;
        this.names = names;
    }

    /** Those among some resources, under open load. */
    static RoomyPools among(Set<Integer> resources, OperatingPoint point) {
        IndexedModel layout = point.layout;
        return new RoomyPools(
                layout.model,
                resources.stream()
                        .filter(k -> layout.pools.contains(k) && (layout.cannotFill(k) || isSeldomFull(point.pool(k))))
                        .map(k -> layout.names[k])
                        .collect(Collectors.toSet()));
    }

    private static boolean isSeldomFull(PoolFlowEquivalent pool) {
        return pool.chanceOfBeingFull() < NEGLIGIBLE && pool.preemptions.isEmpty();
    }

    /** For a model with users, whose load is known only once it has been solved with all its pools. */
    public static Performance solve(Model model, Function<Model, Performance> solver) {
        Performance whole = solver.apply(model);
        IndexedModel layout = new IndexedModel(model);
        RoomyPools roomy = new RoomyPools(
                model,
                layout.pools.stream()
                        .filter(k -> layout.cannotFill(k) || hasRoom(model, whole, layout.names[k]))
                        .map(k -> layout.names[k])
                        .collect(Collectors.toSet()));
        if (roomy.isEmpty() || whole.saturated()) {
            return whole;
        }
        Performance without = roomy.restored(solver.apply(roomy.modelWithoutThem()));
        return (without.converged() || !whole.converged()) && !without.saturated()
                ? whole.withResults(without.workloads(), without.resources()).withConverged(without.converged())
                : whole;
    }

    private static boolean hasRoom(Model model, Performance solved, String pool) {
        double users = 0;
        for (String name : model.workloads().keySet()) {
            if (model.workload(name).work().takes(pool)) {
                WorkloadResult result = solved.workload(name);
                if (result.residenceAt(pool) > NEGLIGIBLE * result.responseTime()) {
                    return false;
                }
                users += model.workload(name).population();
            }
        }
        Resource resource = model.resource(pool);
        return users <= resource.servers() * (1 - resource.background())
                || solved.resource(pool).utilization() < MOSTLY_FREE;
    }

    boolean isEmpty() {
        return names.isEmpty();
    }

    /** It has the same resources, and the work that was done in these pools is done without taking them. */
    Model modelWithoutThem() {
        return model.mapWorkloads((name, workload) -> workload.withWork(withoutThem(workload.work())));
    }

    private Work withoutThem(Work work) {
        Work rest = new Work(work.demands(), Map.of());
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            Work inside = withoutThem(held.getValue());
            rest = joined(
                    rest,
                    names.contains(held.getKey())
                            ? inside.map((resource, demand) -> withOwnVariance(demand))
                            : Work.NONE.holding(held.getKey(), inside));
        }
        return rest;
    }

    /** {@link Work#plus} keeps the first work's {@code queueing}, so that is set to the mean of both. */
    private static Work joined(Work first, Work second) {
        Work both = first.plus(second);
        for (Map.Entry<String, Demand> other : second.demands().entrySet()) {
            Demand own = first.demands().get(other.getKey());
            Demand sum = Objects.requireNonNull(both.demands().get(other.getKey()));
            if (own != null && sum.seconds() > 0) {
                double part = other.getValue().seconds() / sum.seconds();
                double queueing = own.queueing() + part * (other.getValue().queueing() - own.queueing());
                both = both.with(other.getKey(), sum.withQueueing(queueing));
            }
        }
        return both;
    }

    /** Otherwise long and short visits to one resource would be joined into visits of one exponential length. */
    private static Demand withOwnVariance(Demand demand) {
        return demand.withVariance(demand.variability() * demand.serviceTime() * demand.serviceTime());
    }

    /** The results of {@link #modelWithoutThem}, with the time for which these pools are held. */
    Performance restored(Performance without) {
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(without.workloads());
        workloads.replaceAll(this::withNoWaitForThem);
        Map<String, ResourceResult> resources = new LinkedHashMap<>(without.resources());
        resources.replaceAll((name, result) -> names.contains(name) ? held(name, without) : result);
        return without.withResults(workloads, resources);
    }

    private WorkloadResult withNoWaitForThem(String workload, WorkloadResult result) {
        Work work = model.workload(workload).work();
        Map<String, Double> residence = new LinkedHashMap<>();
        for (String name : model.resources().keySet()) {
            if (result.residence().containsKey(name) || work.takes(name)) {
                residence.put(name, result.residenceAt(name));
            }
        }
        return new WorkloadResult(
                result.throughput(), result.responseTime(), residence, result.sampled(), result.distribution());
    }

    private ResourceResult held(String pool, Performance without) {
        Resource resource = model.resource(pool);
        Map<String, Double> shares = new LinkedHashMap<>();
        double holders = 0;
        for (String name : model.workloads().keySet()) {
            WorkloadResult result = without.workload(name);
            double seconds = holdingSeconds(model.workload(name).work(), pool, result);
            if (seconds > 0) {
                shares.put(name, result.throughput() * seconds / resource.peakRate());
                holders += result.throughput() * seconds;
            }
        }
        return new ResourceResult(Math.min(1, resource.background() + holders / resource.peakRate()), holders, shares);
    }

    /** A request's time at each resource is held in proportion to its demand there. */
    private double holdingSeconds(Work work, String pool, WorkloadResult result) {
        Work inside = work.heldUnder(pool);
        double seconds = 0;
        for (String name : result.residence().keySet()) {
            boolean taken = model.resource(name).isHeld();
            double part = taken ? inside.heldUnder(name).totalSeconds() : inside.secondsAt(name);
            double whole = taken ? work.heldUnder(name).totalSeconds() : work.secondsAt(name);
            seconds += part > 0 ? result.residenceAt(name) * part / whole : 0;
        }
        return seconds;
    }
}
