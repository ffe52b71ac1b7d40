package dev.headroom.builder.evidence;

import static dev.headroom.builder.evidence.EvidenceColumn.Measure.ACCOUNTED_BUSY;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.AWAITING;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.BUSY;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.CALLS;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.LOGICAL_OPERATIONS;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.OPERATIONS;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.P95;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.QUEUE_DEPTH;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.RESPONSE_TIME;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.SERVERS;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.SERVING;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.THINK_TIME;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.THROUGHPUT;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.USERS;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One window as numbers by variable, with rare workloads merged. What was not measured is absent. */
public final class WindowObservation {
    /** Beyond any real measurement, yet small enough to square. */
    private static final double LARGEST = 1e15;

    private static final int USUAL_COLUMNS = 64;

    private final Map<EvidenceColumn, Double> values = new LinkedHashMap<>(USUAL_COLUMNS);

    private WindowObservation() {}

    public static Map<EvidenceColumn, Double> of(Window window, ModelledWorkloads modelled, ReplicaShares shares) {
        WindowObservation observation = new WindowObservation();
        Map<String, List<WorkloadReading>> classes = new LinkedHashMap<>();
        window.workloads()
                .forEach((name, reading) -> classes.computeIfAbsent(modelled.classOf(name), key -> new ArrayList<>(1))
                        .add(reading));
        classes.forEach(observation::workload);
        window.resources().forEach((name, reading) -> observation.resource(name, reading, modelled));
        window.resources().forEach((name, reading) -> observation.replicas(name, reading, shares));
        window.services().forEach((name, reading) -> observation.service(name, reading, window));
        if (failingShare(window) > 0) {
            observation.add(EvidenceColumn.Measure.FAILING_SHARE.of(""), failingShare(window));
        }
        return observation.values;
    }

    /** Requests per second that were served. */
    public static double throughput(Window window) {
        return window.workloads().values().stream()
                .mapToDouble(reading -> Statistics.orZero(measured(reading.throughput())))
                .sum();
    }

    public static double failingShare(Window window) {
        double failures = measured(window.faults().failures());
        return failures > 0 ? failures / (failures + throughput(window)) : 0;
    }

    /** The value, or NaN where it is absent or cannot be a measurement. */
    public static double measured(@Nullable Double value) {
        return value != null && value >= 0 && value < LARGEST ? value : Double.NaN;
    }

    private void workload(String name, List<WorkloadReading> members) {
        double timed = 0;
        double present = 0;
        for (WorkloadReading member : members) {
            double throughput = measured(member.throughput());
            add(THROUGHPUT.of(name), throughput);
            if (throughput * measured(member.responseTime()) > 0) {
                timed += throughput;
                present += throughput * measured(member.responseTime());
            }
        }
        double responseTime = present / timed;
        if (members.size() == 1) {
            WorkloadReading only = members.get(0);
            double cycle = measured(only.users()) / measured(only.throughput());
            double thinkTime = measured(only.thinkTime());
            // The response time law gives whichever of the two was not measured.
            responseTime = Double.isNaN(responseTime) && cycle > thinkTime ? cycle - thinkTime : responseTime;
            add(THINK_TIME.of(name), Double.isNaN(thinkTime) ? Math.max(0, cycle - responseTime) : thinkTime);
            add(USERS.of(name), measured(only.users()));
            add(P95.of(name), percentile95(only.buckets()));
        }
        add(RESPONSE_TIME.of(name), responseTime);
    }

    /** Interpolates within the bucket as if the tail fell exponentially, which a straight line overstates. */
    private static double percentile95(List<WorkloadReading.Bucket> buckets) {
        for (int i = 1; i < buckets.size(); i++) {
            WorkloadReading.Bucket below = buckets.get(i - 1);
            WorkloadReading.Bucket above = buckets.get(i);
            if (below.share() < 0.95 && above.share() >= 0.95 && above.share() < 1) {
                double beyond = 1 - below.share();
                double part = Math.log(beyond / 0.05) / Math.log(beyond / (1 - above.share()));
                return below.seconds() + part * (above.seconds() - below.seconds());
            }
        }
        return Double.NaN;
    }

    private void resource(String name, ResourceReading reading, ModelledWorkloads modelled) {
        double servers = measured(reading.servers());
        if (servers > 0) {
            add(SERVERS.of(name), servers);
            add(BUSY.of(name), servers * measured(reading.utilization()));
        }
        Deployment deployment = reading.deployment();
        // Time under a quota's throttle is counted as waiting too, and is no neighbour's doing.
        if (deployment != null && !(measured(deployment.throttledShare()) > Thresholds.NOTICEABLE_THROTTLING)) {
            add(EvidenceColumn.Measure.RUN_QUEUE.of(name), measured(deployment.runQueue()));
        }
        add(OPERATIONS.of(name), measured(reading.operations()));
        add(QUEUE_DEPTH.of(name), measured(reading.queueDepth()));
        reading.usage().forEach((workload, usage) -> {
            add(ACCOUNTED_BUSY.of(name, modelled.classOf(workload)), measured(usage.busy()));
            add(LOGICAL_OPERATIONS.of(name, modelled.classOf(workload)), measured(usage.operations()));
        });
    }

    private void replicas(String name, ResourceReading reading, ReplicaShares shares) {
        Collection<ResourceReading.Replica> replicas = reading.replicas().values();
        if (replicas.isEmpty() || !(measured(reading.servers()) > 0)) {
            return;
        }
        add(EvidenceColumn.Measure.SERVERS_PER_REPLICA.of(name), measured(reading.servers()) / replicas.size());
        if (replicas.size() > 1) {
            add(EvidenceColumn.Measure.IMBALANCE.of(name), shares.imbalance(name));
            // It is chosen by its requests, since one chosen by its busy time would seem dearer than it is.
            ResourceReading.Replica hot =
                    Collections.max(replicas, Comparator.comparingDouble(replica -> measured(replica.throughput())));
            double requests = replicas.stream()
                    .mapToDouble(replica -> measured(replica.throughput()))
                    .sum();
            add(EvidenceColumn.Measure.HOT_LOAD.of(name), measured(hot.throughput()) * replicas.size() / requests);
            add(EvidenceColumn.Measure.HOT_BUSY.of(name), measured(hot.busy()) * replicas.size());
        }
    }

    private void service(String name, ServiceReading reading, Window window) {
        reading.callers().forEach((caller, calls) -> {
            String from =
                    window.services().containsKey(caller) && !caller.equals(name) ? caller : EvidenceColumn.OUTSIDE;
            double rate = measured(calls.throughput());
            double serving = rate == 0 ? 0 : rate * measured(calls.serverTime());
            double awaiting = rate == 0 ? 0 : rate * measured(calls.clientTime());
            add(CALLS.of(name, from), rate);
            add(SERVING.of(name, from), Double.isNaN(serving) ? awaiting : serving);
            add(AWAITING.of(name, from), Double.isNaN(awaiting) ? serving : awaiting);
        });
    }

    private void add(EvidenceColumn variable, double value) {
        if (value >= 0 && value < LARGEST) {
            values.merge(variable, value, Double::sum);
        }
    }
}
