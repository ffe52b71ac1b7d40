package dev.headroom.builder.validation;

import static dev.headroom.builder.numerics.NumberText.format;
import static dev.headroom.builder.numerics.Statistics.median;

import dev.headroom.builder.demands.ExclusiveBusyTime;
import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.model.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Metrics that cannot all be true, by the utilization law, Little's law and flow balance (Lazowska et al. 1984, chapter
 * 3). Medians are compared, so an incident is no contradiction.
 */
final class MetricContradictions {

    private final SystemStructure structure;
    private final WindowHistory history;
    private final List<String> found = new ArrayList<>();

    /** Requests in the system by Little's law; NaN unless every workload with traffic is timed. */
    private final double[] present;

    private final double[] throughput;

    private MetricContradictions(SystemStructure structure, WindowHistory history) {
        this.structure = structure;
        this.history = history;
        present = TrafficMeasures.inProgress(structure, history);
        throughput = TrafficMeasures.throughput(structure, history);
    }

    static List<String> in(SystemStructure structure, WindowHistory history) {
        MetricContradictions check = new MetricContradictions(structure, history);
        structure.stations().forEach(check::station);
        structure.workloads().forEach(check::workload);
        structure.services().forEach(check::service);
        check.entryFlow();
        return check.found;
    }

    private void station(Station station) {
        String name = station.name();
        double[] busy = history.get(Measure.BUSY.of(name));
        double utilization = Statistics.quantile(station.utilization(history), 0.75);
        if (station.kind() != Resource.Kind.DELAY && utilization > 1.1) {
            found.add(format(
                    "%s reads %.0f%% busy, and nothing can be above 100%%. Check its %s and its scale.%s",
                    name, 100 * utilization, station.held() ? "size" : "servers", unit(utilization, true)));
        } else if (ratio(busy, present) > Thresholds.MOST_WORK_PER_RESPONSE && followsTraffic(busy)) {
            found.add(format(
                    "%s is busy %.0f times as long as requests take in all (Little's law). Check the scale of the"
                            + " response times: they may be in seconds under a name that says milliseconds.",
                    name, ratio(busy, present)));
        }
        double shortfall = ratio(busy, history.get(Measure.QUEUE_DEPTH.of(name)));
        if (shortfall > Thresholds.LAW_SLACK) {
            found.add(format(
                    "%s has %.1f times as many servers busy as requests present. Check the scale of its queue depth.%s",
                    name, shortfall, unit(shortfall, true)));
        }
        double[] accounted = new double[busy.length];
        for (String workload : structure.workloads()) {
            double[] use = history.get(Measure.ACCOUNTED_BUSY.of(name, workload));
            Arrays.setAll(accounted, i -> accounted[i] + Statistics.orZero(use[i]));
        }
        if (ratio(accounted, busy) > Thresholds.LAW_SLACK) {
            found.add(format(
                    "Workloads are charged %.1f times the time for which %s was busy. Check the scale of their usage.%s",
                    ratio(accounted, busy), name, unit(ratio(accounted, busy), true)));
        }
        if (station.holder() != null && followsTraffic(busy)) {
            double excess = ratio(busy, history.get(Measure.BUSY.of(station.holder())));
            if (excess > 2) {
                found.add(format(
                        "%s is busy %.1f times as long as %s, which covers it, is held. Check covers and both scales.",
                        name, excess, station.holder()));
            }
        }
    }

    private void workload(String name) {
        double[] rate = history.get(Measure.THROUGHPUT.of(name));
        double[] time = history.get(Measure.RESPONSE_TIME.of(name));
        double[] think = history.get(Measure.THINK_TIME.of(name));
        double[] implied = new double[rate.length];
        Arrays.setAll(implied, i -> rate[i] * (time[i] + think[i]));
        double excess = ratio(implied, history.get(Measure.USERS.of(name)));
        if (excess > Thresholds.LAW_SLACK || excess < 1 / Thresholds.LAW_SLACK) {
            found.add(format(
                    "The throughput, response time and think time of %s imply %.3g times its users (Little's law).%s",
                    name, excess, unit(excess, false)));
        } else if (Double.isNaN(excess) && jumpy(rate, time)) {
            found.add(format(
                    "Requests of %s take %.0f s, yet completions rise and fall with the resources' use in the same"
                            + " window. %s",
                    name, median(time), TimeUnitHint.forResponseTime(median(time))));
        }
    }

    private void service(Service service) {
        double[] serving = new ExclusiveBusyTime(structure, Map.of(), history).incoming(service, Measure.SERVING);
        double excess = service.threads() == null ? 0 : median(serving) / service.threads();
        if (excess > Thresholds.LAW_SLACK) {
            found.add(format(
                    "%s serves %.1f times as many calls at once as it has threads (Little's law). Check its threads and"
                            + " the scale of its times.%s",
                    service.name(), excess, unit(excess, true)));
        }
    }

    private void entryFlow() {
        double[] entering = new double[history.size()];
        for (Service service : structure.services()) {
            double[] calls = history.get(Measure.CALLS.of(service.name(), EvidenceColumn.OUTSIDE));
            Arrays.setAll(entering, i -> entering[i] + Statistics.orZero(calls[i]));
        }
        double share = ratio(entering, throughput);
        if (share > 0 && share < 0.5) {
            found.add(format(
                    "Only %.0f%% of the workloads' requests enter the call graph (flow balance). If traces are sampled,"
                            + " scale the calls and their times by %.3g.",
                    100 * share, 1 / share));
        }
    }

    /** Requests that outlast many windows cannot complete in the window in which they use the resources. */
    private boolean jumpy(double[] rate, double[] time) {
        return ratio(time, history.seconds()) > 3
                && Statistics.count(rate) >= Thresholds.WINDOWS_FOR_VALIDATION
                && structure.stations().stream().anyMatch(station -> stepsTogether(rate, station.busy(history)));
    }

    private static boolean stepsTogether(double[] a, double[] b) {
        double products = 0;
        double squaresA = 0;
        double squaresB = 0;
        for (int i = 1; i < a.length; i++) {
            double stepA = a[i] - a[i - 1];
            double stepB = b[i] - b[i - 1];
            if (!Double.isNaN(stepA + stepB)) {
                products += stepA * stepB;
                squaresA += stepA * stepA;
                squaresB += stepB * stepB;
            }
        }
        return products > 0.7 * Math.sqrt(squaresA * squaresB);
    }

    /** Background load may exceed any amount of request time without contradiction. */
    private boolean followsTraffic(double[] busy) {
        double middle = median(throughput);
        double[] heavy = new double[busy.length];
        double[] light = new double[busy.length];
        Arrays.setAll(heavy, i -> throughput[i] > middle ? busy[i] : Double.NaN);
        Arrays.setAll(light, i -> throughput[i] <= middle ? busy[i] : Double.NaN);
        return median(heavy) > Thresholds.LAW_SLACK * median(light);
    }

    private static double ratio(double[] above, double[] below) {
        double[] ratios = new double[above.length];
        Arrays.setAll(ratios, i -> below[i] > 0 ? above[i] / below[i] : Double.NaN);
        return median(ratios);
    }

    /** The likely wrong unit behind a factor. A bound is exceeded by less than the full factor of the unit. */
    private static String unit(double factor, boolean bound) {
        double size = bound ? 3 * factor : Math.max(factor, 1 / factor);
        if (size > 3e6) {
            return " It may be in nanoseconds: scale 1e-9.";
        }
        if (size > 3e3) {
            return " It may be in microseconds: scale 1e-6.";
        }
        if (size > 300) {
            return " It may be in milliseconds: scale 0.001.";
        }
        return bound && size > 15 ? " It may be a percentage (scale 0.01) or in milliseconds (0.001)." : "";
    }
}
