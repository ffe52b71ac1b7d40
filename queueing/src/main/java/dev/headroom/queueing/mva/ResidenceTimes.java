package dev.headroom.queueing.mva;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;

/** Gathers an analytic method's times by workload and resource, and turns them into a {@link Performance}. */
public final class ResidenceTimes {

    private final String[] names;
    private final Resource[] resources;
    private final String[] workloadNames;
    private final Workload[] workloads;
    private final double[] throughput;
    // Seconds per request, by workload and then resource.
    private final double[][] busy;
    private final double[][] present;
    private final double[][] awaited;

    /** Workloads and resources are numbered in the model's order. */
    public ResidenceTimes(Model model, double[] throughput) {

        this.names = model.resources().keySet().toArray(new String[0]);
        this.resources = model.resources().values().toArray(new Resource[0]);
        this.workloadNames = model.workloads().keySet().toArray(new String[0]);
        this.workloads = model.workloads().values().toArray(new Workload[0]);
        this.throughput = throughput.clone();
        this.busy = new double[throughput.length][];
        this.present = new double[throughput.length][];
        this.awaited = new double[throughput.length][];
        for (int c = 0; c < throughput.length; c++) {
            busy[c] = new double[names.length];
            present[c] = new double[names.length];
            awaited[c] = new double[names.length];
        }
    }

    /** Adds a demand and its residence time, of which a share counts in the response time. */
    public void served(int workload, int resource, double demand, double residence, double share) {
        busy[workload][resource] += demand;
        present[workload][resource] += residence;
        awaited[workload][resource] += share * residence;
    }

    /** Adds the wait for a pool or lock, and the time for which it is then held. */
    public void held(int workload, int resource, double wait, double holding) {
        busy[workload][resource] += holding;
        present[workload][resource] += wait + holding;
        awaited[workload][resource] += wait;
    }

    /**
     * Slows closed workloads where an approximation overshoots what a resource can serve. By the response time law,
     * they spend the time so gained at their fullest resource.
     */
    public void slowToFit() {
        for (int k = 0; k < names.length; k++) {
            slowToFit(k);
        }
    }

    public Performance performance(Method method) {
        double[] utilization = new double[names.length];
        Arrays.setAll(utilization, this::utilization);
        Named.Builder<WorkloadResult> byWorkload = new Named.Builder<>(workloads.length);
        for (int c = 0; c < workloads.length; c++) {
            if (workloads[c].intensity() instanceof Intensity.Closed closed && throughput[c] > 0) {
                obeyResponseTimeLaw(c, closed, utilization);
            }
            byWorkload.add(workloadNames[c], workloadResult(c));
        }
        Named.Builder<ResourceResult> byResource = new Named.Builder<>(names.length);
        for (int k = 0; k < names.length; k++) {
            byResource.add(names[k], result(k, utilization[k]));
        }
        return Performance.of(method, byWorkload.build(), byResource.build());
    }

    private WorkloadResult workloadResult(int c) {
        double seconds = 0;
        for (int k = 0; k < names.length; k++) {
            seconds += busy[c][k] > 0 ? awaited[c][k] : 0;
        }
        return WorkloadResult.of(throughput[c], seconds, Named.numbers(names, awaited[c], k -> busy[c][k] > 0));
    }

    private double utilization(int k) {
        double load = 0;
        for (int c = 0; c < throughput.length; c++) {
            load += throughput[c] * busy[c][k];
        }
        return resources[k].kind() == Resource.Kind.DELAY
                ? 0
                : resources[k].background() + load / resources[k].peakRate();
    }

    private void slowToFit(int k) {
        Resource resource = resources[k];
        double open = 0;
        double closed = 0;
        for (int c = 0; c < throughput.length; c++) {
            open += workloads[c].intensity() instanceof Intensity.Open ? throughput[c] * busy[c][k] : 0;
            closed += workloads[c].intensity() instanceof Intensity.Closed ? throughput[c] * busy[c][k] : 0;
        }
        double fastest = resource.speedup().isEmpty() ? 1 : Collections.max(resource.speedup());
        double room = resource.servers() * fastest - resource.background() * resource.peakRate() - open;
        if (closed > room && room > 0 && resource.kind() != Resource.Kind.DELAY) {
            for (int c = 0; c < throughput.length; c++) {
                throughput[c] *=
                        workloads[c].intensity() instanceof Intensity.Closed && busy[c][k] > 0 ? room / closed : 1;
            }
        }
    }

    private void obeyResponseTimeLaw(int c, Intensity.Closed closed, double[] utilization) {
        double cycle = closed.thinkTime() + UnrolledSums.of(awaited[c]);
        double missing = closed.users() / throughput[c] - cycle;
        int fullest = -1;
        for (int k = 0; k < names.length; k++) {
            fullest = busy[c][k] > 0 && (fullest < 0 || utilization[k] > utilization[fullest]) ? k : fullest;
        }
        if (missing > 1e-12 * cycle && fullest >= 0) {
            awaited[c][fullest] += missing;
            present[c][fullest] += missing;
        } else if (missing < -1e-12 * cycle) {
            throughput[c] = closed.users() / cycle;
        }
    }

    private ResourceResult result(int k, double utilization) {
        double background = resources[k].background();
        double fit = utilization > 1 ? (1 - background) / (utilization - background) : 1;
        double[] shares = new double[workloads.length];
        double peakRate = resources[k].peakRate();
        double queue = 0;
        for (int c = 0; c < workloads.length; c++) {
            queue += throughput[c] * present[c][k];
            shares[c] = fit * throughput[c] * busy[c][k] / peakRate;
        }
        return new ResourceResult(
                Math.min(1, utilization),
                queue,
                resources[k].kind() == Resource.Kind.DELAY
                        ? Map.of()
                        : Named.numbers(workloadNames, shares, c -> busy[c][k] > 0));
    }
}
