package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a system that have evidence, and how they nest.
 *
 * @param stations in the order of the configuration
 * @param services callers before the services that they call
 */
public record SystemStructure(List<String> workloads, List<Station> stations, List<Service> services) {

    /**
     * A measured resource.
     *
     * @param holder the innermost pool or lock that is held while it is used
     * @param path the path that it waits for
     * @param operationTime seconds per visit, where operations are counted; otherwise 0
     */
    public record Station(
            String name,
            Kind kind,
            Resource.Scheduling scheduling,
            @Nullable String holder,
            @Nullable String path,
            @Nullable DeviceParallelism parallelism,
            double operationTime,
            ServerCount count) {
        public boolean held() {
            return kind == Kind.POOL || kind == Kind.LOCK;
        }

        /** Whether it is taken for a CPU: a queue that shares its servers, and is no device. */
        public boolean processor() {
            return kind == Kind.QUEUE
                    && scheduling == Resource.Scheduling.PROCESSOR_SHARING
                    && path == null
                    && parallelism == null
                    && operationTime == 0;
        }

        public double[] imbalance(WindowHistory history) {
            double[] imbalance = history.get(Measure.IMBALANCE.of(name)).clone();
            Arrays.setAll(imbalance, i -> imbalance[i] > 1 ? imbalance[i] : 1);
            return imbalance;
        }

        /** That of the busiest replica. */
        public double[] hottestUtilization(WindowHistory history) {
            double[] utilization = utilization(history);
            double[] imbalance = imbalance(history);
            Arrays.setAll(utilization, i -> utilization[i] * imbalance[i]);
            return utilization;
        }

        public double[] servers(WindowHistory history) {
            double[] reported = history.get(Measure.SERVERS.of(name));
            return parallelism == null
                    ? count.factor() == 1
                            ? reported
                            : Arrays.stream(reported)
                                    .map(value -> value * count.factor())
                                    .toArray()
                    : Statistics.filled(history.size(), parallelism.servers());
        }

        public double[] busy(WindowHistory history) {
            return parallelism == null
                    ? history.get(Measure.BUSY.of(name))
                    : parallelism.busy(history.get(Measure.QUEUE_DEPTH.of(name)));
        }

        public double[] utilization(WindowHistory history) {
            double[] servers = servers(history);
            double[] busy = busy(history);
            double[] utilization = new double[busy.length];
            Arrays.setAll(utilization, i -> busy[i] / servers[i]);
            return utilization;
        }
    }

    /** A service of the call graph. Null threads are unlimited. */
    public record Service(
            String name,
            @Nullable String processor,
            @Nullable Double threads,
            List<String> callers) {}

    /** Takes the system's description from its latest window. */
    public static SystemStructure of(Window window, WindowHistory history) {
        List<String> workloads = history.variables().stream()
                .filter(variable ->
                        variable.measure() == Measure.THROUGHPUT && Statistics.sum(history.get(variable)) > 0)
                .map(EvidenceColumn::name)
                .toList();
        int fewest = Math.min(Thresholds.WINDOWS_FOR_RESOURCE, history.size());
        Map<String, ResourceReading> measured = new LinkedHashMap<>(window.resources());
        measured.keySet().removeIf(name -> history.count(Measure.BUSY.of(name)) < fewest);
        ResourceNesting nesting = new ResourceNesting(measured, history);
        List<Station> stations = new ArrayList<>();
        measured.forEach((name, reading) -> {
            DeviceParallelism parallelism =
                    reading.kind() == Kind.QUEUE ? DeviceParallelism.of(name, history, workloads) : null;
            double operationTime = Statistics.mean(history.get(Measure.BUSY.of(name)))
                    / Statistics.mean(history.get(Measure.OPERATIONS.of(name)));
            stations.add(new Station(
                    name,
                    reading.kind(),
                    reading.scheduling(),
                    nesting.holderOf(name),
                    nesting.pathOf(name),
                    parallelism,
                    parallelism == null && Double.isFinite(operationTime) ? operationTime : 0,
                    ServerCount.of(name, reading, window, history)));
        });
        return new SystemStructure(workloads, stations, ServiceCallOrder.services(window, history, stations, fewest));
    }

    public Optional<Station> station(String name) {
        for (Station station : stations) {
            if (station.name().equals(name)) {
                return Optional.of(station);
            }
        }
        return Optional.empty();
    }

    /** What is used directly under a pool or lock; for null, what is used with nothing held. */
    public List<Station> under(@Nullable String holder) {
        return stations.stream()
                .filter(station -> Objects.equals(station.holder(), holder)
                        && behind(station.name()).isEmpty())
                .toList();
    }

    /** Whether a station is used while another is held, at any depth. */
    public boolean isUnder(Station inner, Station outer) {
        return inner.holder() != null
                && (inner.holder().equals(outer.name())
                        || isUnder(station(inner.holder()).orElseThrow(), outer));
    }

    public List<Station> behind(String path) {
        return stations.stream().filter(station -> path.equals(station.path())).toList();
    }

    public List<Service> runningOn(String processor) {
        return services.stream()
                .filter(service -> processor.equals(service.processor()))
                .toList();
    }

    /** Each pool or lock after all that it covers. */
    public List<Station> innermostFirst() {
        return stations.stream()
                .sorted(Comparator.comparingInt(station -> -depth(station)))
                .toList();
    }

    /** The wanted name for something that the model adds, or a near one if the user took it. */
    public String freeName(String wanted) {
        boolean taken = station(wanted).isPresent()
                || services.stream().anyMatch(service -> service.name().equals(wanted));
        return taken ? freeName(wanted + "-model") : wanted;
    }

    private int depth(Station station) {
        return station.holder() == null
                ? 0
                : 1 + depth(station(station.holder()).orElseThrow());
    }
}
