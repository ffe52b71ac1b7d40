package dev.headroom.builder;

import dev.headroom.builder.Variable.Measure;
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
record Structure(List<String> workloads, List<Station> stations, List<Service> services) {
    /** Fewer windows than this say nothing of a resource, unless there are no more. */
    static final int FEWEST_WINDOWS = 5;

    /**
     * A measured resource.
     *
     * @param holder the innermost pool or lock that is held while it is used
     * @param path the path that it waits for
     * @param operationTime seconds per visit, where operations are counted; otherwise 0
     */
    record Station(
            String name,
            Kind kind,
            Resource.Scheduling scheduling,
            @Nullable String holder,
            @Nullable String path,
            @Nullable Parallelism parallelism,
            double operationTime) {
        boolean held() {
            return kind == Kind.POOL || kind == Kind.LOCK;
        }

        double[] servers(WindowHistory history) {
            return parallelism == null
                    ? history.get(Measure.SERVERS.of(name))
                    : Statistics.filled(history.size(), parallelism.servers());
        }

        double[] busy(WindowHistory history) {
            return parallelism == null
                    ? history.get(Measure.BUSY.of(name))
                    : parallelism.busy(history.get(Measure.QUEUE_DEPTH.of(name)));
        }

        double[] utilization(WindowHistory history) {
            double[] servers = servers(history);
            double[] busy = busy(history);
            double[] utilization = new double[busy.length];
            Arrays.setAll(utilization, i -> busy[i] / servers[i]);
            return utilization;
        }
    }

    /** A service of the call graph. Null threads are unlimited. */
    record Service(
            String name,
            @Nullable String processor,
            @Nullable Double threads,
            List<String> callers) {
        /** Stands for every caller that is not a service. */
        static final String OUTSIDE = "";

        static String origin(String caller, String callee, Window window) {
            return window.services().containsKey(caller) && !caller.equals(callee) ? caller : OUTSIDE;
        }
    }

    /** Takes the system's description from its latest window. */
    static Structure of(Window window, WindowHistory history) {
        List<String> workloads = history.columns().keySet().stream()
                .filter(variable ->
                        variable.measure() == Measure.THROUGHPUT && Statistics.sum(history.get(variable)) > 0)
                .map(Variable::name)
                .toList();
        int fewest = Math.min(FEWEST_WINDOWS, history.size());
        Map<String, ResourceReading> measured = new LinkedHashMap<>(window.resources());
        measured.keySet().removeIf(name -> history.count(Measure.BUSY.of(name)) < fewest);
        Nesting nesting = new Nesting(measured, history);
        List<Station> stations = new ArrayList<>();
        measured.forEach((name, reading) -> {
            Parallelism parallelism = reading.kind() == Kind.QUEUE ? Parallelism.of(name, history, workloads) : null;
            double operationTime = Statistics.mean(history.get(Measure.BUSY.of(name)))
                    / Statistics.mean(history.get(Measure.OPERATIONS.of(name)));
            stations.add(new Station(
                    name,
                    reading.kind(),
                    reading.scheduling(),
                    nesting.holderOf(name),
                    nesting.pathOf(name),
                    parallelism,
                    parallelism == null && Double.isFinite(operationTime) ? operationTime : 0));
        });
        return new Structure(workloads, stations, ServiceOrder.services(window, history, stations, fewest));
    }

    Optional<Station> station(String name) {
        return stations.stream().filter(station -> station.name().equals(name)).findFirst();
    }

    /** What is used directly under a pool or lock; for null, what is used with nothing held. */
    List<Station> under(@Nullable String holder) {
        return stations.stream()
                .filter(station -> Objects.equals(station.holder(), holder)
                        && behind(station.name()).isEmpty())
                .toList();
    }

    List<Station> behind(String path) {
        return stations.stream().filter(station -> path.equals(station.path())).toList();
    }

    List<Service> runningOn(String processor) {
        return services.stream()
                .filter(service -> processor.equals(service.processor()))
                .toList();
    }

    /** Each pool or lock after all that it covers. */
    List<Station> innermostFirst() {
        return stations.stream()
                .sorted(Comparator.comparingInt(station -> -depth(station)))
                .toList();
    }

    /** Whether a model of the other structure would have the same parts in the same places. */
    boolean sameShape(Structure other) {
        return workloads.equals(other.workloads) && shape().equals(other.shape()) && services.equals(other.services);
    }

    /** The wanted name for something that the model adds, or a near one if the user took it. */
    String freeName(String wanted) {
        boolean taken = station(wanted).isPresent()
                || services.stream().anyMatch(service -> service.name().equals(wanted));
        return taken ? freeName(wanted + "-model") : wanted;
    }

    private List<Station> shape() {
        return stations.stream()
                .map(s -> new Station(s.name(), s.kind(), s.scheduling(), s.holder(), s.path(), s.parallelism(), 0))
                .toList();
    }

    private int depth(Station station) {
        return station.holder() == null
                ? 0
                : 1 + depth(station(station.holder()).orElseThrow());
    }
}
