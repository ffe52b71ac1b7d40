package dev.headroom.solver.project;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.ScalingOutlook;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.plan.PlanGoal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a projection's {@link ScalingOutlook} from how a window says that the replicas are run. */
final class ScalingAnswers {
    /** Kubernetes adds no replica until the use is this far above the target. */
    private static final double AUTOSCALER_TOLERANCE = 1.1;

    /** Requests pile up just before any limit, so memory that fills later than this share of capacity is no limit of its own. */
    private static final double OWN_LIMIT = 0.9;

    private static final int BISECTIONS = 12;

    private final SolvedBaseline now;
    private final PeakLoad peak;
    private final Window window;
    private final Map<String, Deployment> deployments = new LinkedHashMap<>();

    ScalingAnswers(SolvedBaseline now, PeakLoad peak, Window window) {
        this.now = now;
        this.peak = peak;
        this.window = window;
        window.resources().forEach((name, reading) -> {
            Deployment deployment = reading.deployment();
            if (deployment != null
                    && deployment.replicas() > 0
                    && now.model().resources().containsKey(name)) {
                deployments.put(name, deployment);
            }
        });
    }

    /** Advice to give something back, or to run hotter, needs a validated baseline. */
    ScalingOutlook scaling(boolean validated, List<ObjectiveOutlook> objectives, Map<String, MemoryTrend> memory) {
        return new ScalingOutlook(
                peak.afterLosing(each(Deployment::largestNodeShare)),
                peak.afterLosing(each(Deployment::largestZoneShare)),
                highest(Deployment::targetUtilization),
                validated ? highestCpuTarget(objectives) : null,
                validated ? spareCores() : null,
                replicasExceedingConnections(),
                memoryFillsAt(memory),
                highest(Deployment::throttledShare),
                consumer(),
                window.databases());
    }

    /** With nothing but the share of throttled periods, which alerts read. */
    ScalingOutlook throttling() {
        return new ScalingOutlook(
                null, null, null, null, null, null, null, highest(Deployment::throttledShare), null, List.of());
    }

    /** An autoscaler divides the use of a pod's containers by their requests. The low end of the safe load is taken. */
    private @Nullable Double highestCpuTarget(List<ObjectiveOutlook> objectives) {
        Map<String, Double> requests = each(Deployment::request);
        if (each(Deployment::targetUtilization).isEmpty()) {
            return null;
        }
        requests.keySet().retainAll(each(Deployment::targetUtilization).keySet());
        Baseline.Confidence confidence = now.baseline().confidence();
        double knee = Objects.requireNonNullElse(
                confidence == null ? null : confidence.kneeShare(), PlanGoal.PRUDENT_UTILIZATION);
        double safe = objectives.stream()
                .flatMap(objective -> Stream.ofNullable(objective.breaksAt()))
                .mapToDouble(Estimate::low)
                .min()
                .orElse(knee * now.loadFactor().low());
        if (safe <= 0 || requests.isEmpty()) {
            return null;
        }
        double used = requests.keySet().stream()
                .mapToDouble(name -> busyServers(now.model(), now.capacity(), name, safe)
                        / now.model().resource(name).replicas())
                .sum();
        return Rounding.orNull(used / WorkloadIntensities.total(requests) / AUTOSCALER_TOLERANCE);
    }

    /** What is left if the busy hour keeps the requested cores prudently busy, at the low end of the capacity. */
    private @Nullable Double spareCores() {
        Map<String, Double> requests = each(Deployment::request);
        double spare = 0;
        for (Map.Entry<String, Double> request : requests.entrySet()) {
            double needed = busyServers(
                            peak.model(),
                            peak.solved().capacity(),
                            request.getKey(),
                            1 / now.uncertainty().low())
                    / PlanGoal.PRUDENT_UTILIZATION;
            spare += Math.max(
                    0,
                    request.getValue()
                                    * Objects.requireNonNull(deployments.get(request.getKey()))
                                            .replicas()
                            - needed);
        }
        return requests.isEmpty() ? null : Rounding.orNull(spare);
    }

    /** By a straight line from the background to where the resource fills. */
    private static double busyServers(Model model, Capacity capacity, String name, double load) {
        Resource resource = model.resource(name);
        double fillsAt = capacity.limits().stream()
                .filter(limit -> limit.resource().equals(name))
                .mapToDouble(Capacity.Limit::loadFactor)
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        return resource.servers()
                * (resource.background() + (1 - resource.background()) * load / fillsAt / resource.hottestLoad());
    }

    private @Nullable Integer replicasExceedingConnections() {
        Map<String, Double> left = each(Deployment::connectionsLeft);
        return left.entrySet().stream()
                .map(pool -> 1
                        + (int) Math.max(
                                0,
                                pool.getValue()
                                        * Objects.requireNonNull(deployments.get(pool.getKey()))
                                                .replicas()
                                        / now.model().resource(pool.getKey()).servers()))
                .min(Integer::compare)
                .orElse(null);
    }

    private @Nullable Double memoryFillsAt(Map<String, MemoryTrend> trends) {
        Model model = peak.model();
        double present = each(Deployment::memoryLimitBytes).entrySet().stream()
                .mapToDouble(limit ->
                        trends.getOrDefault(limit.getKey(), MemoryTrend.NONE).requestsAt(limit.getValue())
                                * model.resource(limit.getKey()).replicas())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double fits = 0;
        double fills = OWN_LIMIT * peak.solved().capacity().loadFactor();
        if (Double.isInfinite(present) || present(model, fills) < present) {
            return null;
        }
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (fits + fills) / 2;
            if (present(model, middle) < present) {
                fits = middle;
            } else {
                fills = middle;
            }
        }
        return Rounding.round(fills);
    }

    /** By Little's law. */
    private static double present(Model model, double load) {
        Performance means = Solver.means(model.atLoad(load));
        return means.throughput() * WorkloadIntensities.meanResponseTime(means);
    }

    private ScalingOutlook.@Nullable Consumer consumer() {
        List<WorkloadReading.Backlog> backlogs = window.workloads().values().stream()
                .flatMap(reading -> Stream.ofNullable(reading.backlog()))
                .toList();
        if (backlogs.isEmpty()) {
            return null;
        }
        double arrivals = backlogs.stream()
                .mapToDouble(WorkloadReading.Backlog::arrivalRate)
                .sum();
        double lag =
                backlogs.stream().mapToDouble(WorkloadReading.Backlog::waiting).sum();
        double requests = window.workloads().values().stream()
                .filter(reading -> reading.backlog() == null)
                .mapToDouble(reading -> Objects.requireNonNullElse(reading.throughput(), 0.0))
                .sum();
        Estimate capacity = now.loadFactor().times(now.currentThroughput());
        double load = arrivals + requests;
        Double high = capacity.high();
        Double partitions = highest(Deployment::partitions);
        return new ScalingOutlook.Consumer(
                Rounding.round(arrivals),
                Rounding.round(lag),
                partitions == null ? null : Integer.valueOf(partitions.intValue()),
                capacity.value() <= load
                        ? null
                        : Rounding.round(new Estimate(
                                lag / (capacity.value() - load),
                                high == null ? 0 : lag / (high - load),
                                capacity.low() <= load ? null : Double.valueOf(lag / (capacity.low() - load)))));
    }

    private @Nullable Double highest(Function<Deployment, @Nullable Double> figure) {
        Collection<Double> figures = each(figure).values();
        return figures.isEmpty() ? null : Double.valueOf(Rounding.round(Collections.max(figures)));
    }

    /** By resource, for those that have the figure. */
    private Map<String, Double> each(Function<Deployment, @Nullable Double> figure) {
        Map<String, Double> figures = new LinkedHashMap<>();
        deployments.forEach((name, deployment) ->
                Optional.ofNullable(figure.apply(deployment)).ifPresent(value -> figures.put(name, value)));
        return figures;
    }
}
