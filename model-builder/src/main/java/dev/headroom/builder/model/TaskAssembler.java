package dev.headroom.builder.model;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.demands.ServiceFit;
import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Workload;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Writes services down as tasks. Each has an entry for every workload that reaches it, so that the model stays right
 * when the mix changes. Calls that nobody waits for go to an asynchronous twin of that entry.
 */
public final class TaskAssembler {

    private final FittedSystem fit;
    private final SystemStructure structure;

    /** By service, then workload: calls per request. */
    private final Map<String, double[]> visits = new HashMap<>();

    TaskAssembler(FittedSystem fit) {
        this.fit = fit;
        structure = fit.structure();
        for (Service service : structure.services()) {
            double[] total = new double[structure.workloads().size()];
            for (String caller : service.callers()) {
                Arrays.setAll(total, c -> total[c] + calls(caller, service, c));
            }
            visits.put(service.name(), total);
        }
    }

    /** A service's name in the model, where tasks and resources may not share one. */
    public static String taskName(SystemStructure structure, Service service) {
        return structure.station(service.name()).isPresent()
                ? structure.freeName(service.name() + "-threads")
                : service.name();
    }

    /** Whether a workload's demand at the processor is made through services. */
    boolean runs(String processor, int c) {
        return !visits.isEmpty() && processorShares(processor, c) > 0;
    }

    Workload calling(Workload workload, int c) {
        Workload calling = workload;
        for (Map.Entry<String, Double> call :
                callsFrom(EvidenceColumn.OUTSIDE, c).entrySet()) {
            calling = calling.withCalls(call.getKey(), call.getValue());
        }
        return calling;
    }

    /** Tasks whose processor is not measured run on the delay resource that the supplier names. */
    Map<String, Task> tasks(Supplier<String> delay) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        for (Service service : structure.services()) {
            Task task = Task.on(
                            service.processor() == null ? delay.get() : service.processor(),
                            service.threads() == null ? Double.POSITIVE_INFINITY : service.threads())
                    .withNetworkDelay(of(service).networkDelay());
            for (int c = 0; c < structure.workloads().size(); c++) {
                double count = visits(service.name(), c);
                if (count > 0) {
                    Task.Phase phase = Task.Phase.of(
                            demand(service, c) / count,
                            of(service).delay().demands()[c] / count,
                            callsFrom(service.name(), c));
                    for (String caller : service.callers()) {
                        if (calls(caller, service, c) > 0) {
                            task = task.with(
                                    entry(caller, service, c),
                                    Task.Entry.of(phase)
                                            .withAsynchronous(
                                                    of(service).senders().contains(caller)));
                        }
                    }
                }
            }
            if (!task.entries().isEmpty()) {
                tasks.put(taskName(structure, service), task);
            }
        }
        return tasks;
    }

    private double demand(Service service, int c) {
        String processor = service.processor();
        return processor == null
                ? 0
                : Objects.requireNonNull(fit.resources().get(processor)).demands()[c]
                        * of(service).processorShare()
                        / processorShares(processor, c);
    }

    private double processorShares(String processor, int c) {
        return structure.runningOn(processor).stream()
                .filter(service -> visits(service.name(), c) > 0)
                .mapToDouble(service -> of(service).processorShare())
                .sum();
    }

    /** Calls to each entry, per visit to the caller. */
    private Map<String, Double> callsFrom(String caller, int c) {
        Map<String, Double> made = new LinkedHashMap<>();
        for (Service callee : structure.services()) {
            double count = calls(caller, callee, c);
            if (count > 0) {
                made.put(entry(caller, callee, c), count / visits(caller, c));
            }
        }
        return made;
    }

    private double calls(String caller, Service callee, int c) {
        DemandFit edge = of(callee).calls().get(caller);
        if (edge == null || visits(caller, c) == 0 || edge.demands()[c] < Thresholds.FEWEST_CALLS) {
            return 0;
        }
        return edge.chanceOfUse(c, fit.usual().throughput()) > 0.5 ? edge.demands()[c] : 0;
    }

    private double visits(String service, int c) {
        return service.equals(EvidenceColumn.OUTSIDE) ? 1 : Objects.requireNonNull(visits.get(service))[c];
    }

    private String entry(String caller, Service service, int c) {
        return service.name() + ":" + structure.workloads().get(c)
                + (of(service).senders().contains(caller) ? ":async" : "");
    }

    private ServiceFit of(Service service) {
        return Objects.requireNonNull(fit.services().get(service.name()));
    }
}
