package dev.headroom.builder.demands;

import static dev.headroom.builder.numerics.Statistics.mean;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Regression;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.model.Resource;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * Learns demands by the utilization law, with response times as a second witness.
 *
 * <p>Where the mix varies, busy times decide. Where it does not, they fix only the total, and the prior decides: a
 * request is taken to ask of each resource in proportion to its response time, and hardly more than that time. Where
 * use is accounted by workload, the regression is on that instead, and finds capture ratios or physical operations per
 * logical one, starting from a common ratio (Lazowska et al. 1984, section 12.5).
 */
public final class DemandEstimator {
    private static final double SWITCHED_OFF = 1e-9;

    /** In standard errors: a coefficient below this is a zero with rounding on it. */
    private static final double ROUNDING = 1e-6;

    private static final int OVERHEAD_STEPS = 4;

    /** The regression keeps coefficients from being negative, so the overhead is fitted above this. */
    private static final double LEAST_OVERHEAD = -0.8;

    private final SystemStructure structure;
    private final WindowHistory history;
    private final double[][] throughputs;
    private final double[] meanThroughput;

    /** Each workload's response time at light load; NaN where unknown. */
    private final double[] quickest;

    /**
     * What to explain by throughput.
     *
     * @param scale the typical size of the measurement that the values were taken from
     */
    private record Target(
            double[] values, double[] servers, double scale, double[][] drivers, Regression.Prior prior) {}

    public DemandEstimator(SystemStructure structure, WindowHistory history) {
        this.structure = structure;
        this.history = history;
        throughputs = history.throughputs(structure.workloads());

        meanThroughput = new double[structure.workloads().size()];
        for (double[] row : throughputs) {
            Arrays.setAll(meanThroughput, c -> meanThroughput[c] + row[c] / throughputs.length);
        }
        quickest = TrafficMeasures.usualTimes(structure, history);
    }

    /** Every station's demands. Those of the busiest processors may change with load. */
    public Map<String, DemandFit> resources(SaturationPrior prior) {
        Map<String, DemandFit> fits = constantDemands();
        ToDoubleFunction<Station> typical =
                station -> Objects.requireNonNull(fits.get(station.name())).typical();
        List<Station> processors = structure.stations().stream()
                .filter(Station::processor)
                .sorted(Comparator.comparingDouble(typical).reversed())
                .limit(Thresholds.MOST_CURVES)
                .toList();
        double busiest = processors.stream().mapToDouble(typical).max().orElse(0);
        for (Station station : processors) {
            WindowHistory split = HotReplicaWindows.split(station, structure.workloads(), history);
            if (typical.applyAsDouble(station) >= Thresholds.NEAR_BUSIEST * busiest
                    && history.size() >= Thresholds.WINDOWS_FOR_BASELINE) {
                DemandEstimator estimator =
                        split.size() == history.size() ? this : new DemandEstimator(structure, split);
                fits.put(station.name(), estimator.withTrend(station, fits, prior));
            }
        }
        return fits;
    }

    private DemandFit withTrend(Station station, Map<String, DemandFit> fits, SaturationPrior prior) {
        Target target = target(station, fits, true);
        DemandFit constant = linear(target);
        DemandFit free = withOverhead(target, constant, 0, Thresholds.OVERHEAD_DEVIATION);
        int last = free.covariance().length - 1;
        double each = station.count().factor()
                * Statistics.median(history.get(Measure.SERVERS_PER_REPLICA.of(station.name())));
        // A quota is a share of a machine whose cores others keep awake.
        double cores = station.count().quota() ? Double.POSITIVE_INFINITY : each > 0 ? each : mean(target.servers);
        DemandTrend trend = DemandTrend.of(
                free.overhead(),
                free.covariance()[last][last],
                constant.demandOfBusyTime(meanThroughput),
                cores,
                prior);
        DemandFit chosen = switch (trend.direction()) {
            case CONSTANT -> constant;
            case RISING -> free;
            case FALLING -> falling(station, fits, free, prior);
        };
        return chosen.withChanceOfFall(trend.chanceOfFall());
    }

    /** Demands that fall look just like a background load, so beside them a background has to be proven. */
    private DemandFit falling(Station station, Map<String, DemandFit> fits, DemandFit start, SaturationPrior prior) {
        DemandFit fit = withOverhead(target(station, fits, true), start, prior.overhead(), prior.overheadDeviation());
        return fit.provesBackground()
                ? fit
                : withOverhead(target(station, fits, false), fit, prior.overhead(), prior.overheadDeviation());
    }

    private Map<String, DemandFit> constantDemands() {
        Map<String, DemandFit> fits = new LinkedHashMap<>();
        for (Station station : structure.innermostFirst()) {
            boolean serves = station.kind() != Resource.Kind.DELAY
                    && structure.behind(station.name()).isEmpty();
            DemandFit fit = linear(target(station, fits, serves));

            // A processor nearly always has some background load. A pool has to prove that slots are held for good.
            if (station.held() && heldLongerThanRequestsLast(station)) {
                fit = linear(heldForResponseTimes(station, fits));
            } else if (station.held() && !fit.provesBackground()) {
                fit = linear(target(station, fits, false));
            }
            if (station.path() != null) {
                double deduced = 1 - fit.typical() / mean(station.utilization(history));
                fit = fit.doubting(
                        Thresholds.PATH_DEDUCTION_ERROR * Statistics.clamp(Statistics.orZero(deduced), 0, 1));
            }
            fits.put(station.name(), fit);
        }
        return fits;
    }

    /** A gauge of busy threads counts the thread that answers the scrape, which at light load is more than all requests hold. */
    private boolean heldLongerThanRequestsLast(Station station) {
        return mean(station.busy(history))
                > Thresholds.MOST_HELD_PER_RESPONSE * mean(TrafficMeasures.inProgress(structure, history));
    }

    /** Such a gauge is too noisy to split by regression. Requests are taken to hold a slot while they last, and the rest is background. */
    private Target heldForResponseTimes(Station station, Map<String, DemandFit> fits) {
        Target free = target(station, fits, true);
        double[] means = free.prior.means().clone();
        double[] deviations = free.prior.deviations().clone();
        for (int c = 0; c < quickest.length; c++) {
            if (quickest[c] > 0) {
                int workload = c;
                double covered = structure.stations().stream()
                        .filter(inner -> structure.isUnder(inner, station))
                        .mapToDouble(inner ->
                                Objects.requireNonNull(fits.get(inner.name())).demands()[workload])
                        .sum();
                means[c] = Math.max(0, quickest[c] - covered);
                deviations[c] = Thresholds.DRIFT_RESPONSE_ERROR * quickest[c];
            }
        }
        deviations[quickest.length] = free.scale / mean(free.servers);
        return new Target(free.values, free.servers, free.scale, free.drivers, new Regression.Prior(means, deviations));
    }

    /** Demands that change in a straight line with utilization (Algorithm 13.1), by Gauss-Newton steps. */
    private DemandFit withOverhead(Target target, DemandFit start, double expected, double deviation) {
        DemandFit fit = start;
        int size = meanThroughput.length;
        Regression.Prior prior = new Regression.Prior(
                Arrays.copyOf(target.prior.means(), size + 2), Arrays.copyOf(target.prior.deviations(), size + 2));
        prior.means()[size + 1] = expected - LEAST_OVERHEAD;
        prior.deviations()[size + 1] = deviation;
        for (int step = 0; step < OVERHEAD_STEPS; step++) {
            double[] parameters = Arrays.copyOf(fit.demands(), size + 2);
            parameters[size] = fit.background();
            parameters[size + 1] = fit.overhead() - LEAST_OVERHEAD;
            double[][] rows = new double[history.size()][];
            double[] values = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                rows[i] = fit.gradient(target.drivers[i], target.servers[i]);
                values[i] = target.values[i]
                        - fit.busy(target.drivers[i], target.servers[i])
                        + Statistics.dot(rows[i], parameters);
            }
            fit = regress(new Target(values, target.servers, target.scale, target.drivers, prior), rows);
        }
        return fit;
    }

    public Map<String, ServiceFit> services(Map<String, DemandFit> resources) {
        ExclusiveBusyTime ownTime = new ExclusiveBusyTime(structure, resources, history);
        double[] one = Statistics.filled(history.size(), 1);
        Map<String, ServiceFit> fits = new LinkedHashMap<>();
        for (Service service : structure.services()) {
            Map<String, DemandFit> calls = new LinkedHashMap<>();
            for (String caller : service.callers()) {
                double[] rate = history.get(Measure.CALLS.of(service.name(), caller));
                double scale = scale(rate);
                double[] unknown = Statistics.filled(quickest.length, Double.NaN);
                calls.put(caller, linear(new Target(rate, one, scale, throughputs, prior(scale, scale, unknown, 0))));
            }
            List<String> senders = service.callers().stream()
                    .filter(caller -> ownTime.sends(caller, service))
                    .toList();
            List<String> waiting = service.callers().stream()
                    .filter(caller -> !senders.contains(caller))
                    .toList();
            double[] serving = ownTime.incoming(service, waiting, Measure.SERVING);
            double[] awaiting = ownTime.incoming(service, waiting, Measure.AWAITING);
            double[] rate = ownTime.incoming(service, waiting, Measure.CALLS);
            double[] gaps = new double[rate.length];
            Arrays.setAll(gaps, i -> (awaiting[i] - serving[i]) / rate[i]);
            double[] held = ownTime.of(service);
            double scale = scale(ownTime.incoming(service, Measure.SERVING));
            fits.put(
                    service.name(),
                    new ServiceFit(
                            calls,
                            linear(new Target(held, one, scale, throughputs, prior(mean(held), scale, quickest, 0))),
                            ownTime.processorShare(service),
                            // At light load no call waits for a thread, so the gap is all network.
                            Math.max(0, Statistics.orZero(Statistics.quantile(gaps, 0.2))),
                            senders));
        }
        return fits;
    }

    private Target target(Station station, Map<String, DemandFit> fits, boolean background) {
        double[] own = new ExclusiveBusyTime(structure, fits, history).of(station);
        double[] servers = station.servers(history);
        double scale = scale(station.busy(history));
        Regression.Prior prior = prior(mean(own), scale, quickest, background ? 0.3 * scale / mean(servers) : 0);
        AccountedUsage accounting = AccountedUsage.of(station.name(), structure.workloads(), history);
        return accounting == null
                ? new Target(own, servers, scale, throughputs, prior)
                : new Target(
                        own,
                        servers,
                        scale,
                        accounting.drivers(throughputs),
                        accounting.sharpen(prior, mean(own), meanThroughput));
    }

    private Regression.Prior prior(double busy, double scale, double[] times, double backgroundDeviation) {
        int size = meanThroughput.length;
        double total = Math.max(Statistics.sum(meanThroughput), 1e-12);
        double usualTime = Statistics.weightedMean(times, meanThroughput);
        double[] means = new double[size + 1];
        double[] deviations = new double[size + 1];
        for (int c = 0; c < size; c++) {
            double relative = times[c] > 0 && usualTime > 0 ? times[c] / usualTime : 1;
            means[c] = Math.max(0, Statistics.orZero(busy)) / total * relative;
            double ifAllItsOwn = scale / Math.max(meanThroughput[c], 1e-3 * total);
            double ifAllItsTime = times[c] > 0 ? Math.max(times[c], 3 * scale / total * relative) : 50 * scale / total;
            deviations[c] = 0.5 * Math.min(ifAllItsOwn, ifAllItsTime);
        }
        deviations[size] = backgroundDeviation > 0 ? backgroundDeviation : SWITCHED_OFF * scale;
        return new Regression.Prior(means, deviations);
    }

    private DemandFit linear(Target target) {
        double[][] rows = new double[history.size()][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = Arrays.copyOf(target.drivers[i], meanThroughput.length + 1);
            rows[i][meanThroughput.length] = target.servers[i];
        }
        return regress(target, rows);
    }

    private DemandFit regress(Target target, double[][] rows) {
        int[] measured = Statistics.indices(rows.length, i -> Double.isFinite(target.values[i] + target.servers[i]));
        double[][] measuredRows = new double[measured.length][];
        Arrays.setAll(measuredRows, n -> rows[measured[n]]);
        Regression regression = Regression.fit(
                measuredRows,
                Statistics.pick(target.values, measured),
                Statistics.pick(history.seconds(), measured),
                target.prior,
                target.scale);
        int size = meanThroughput.length;
        double[] parameters = Arrays.copyOf(regression.coefficients(), size + 2);
        for (int i = 0; i < regression.covariance().length; i++) {
            parameters[i] = parameters[i] < ROUNDING * Math.sqrt(regression.covariance()[i][i]) ? 0 : parameters[i];
        }
        double[][] covariance = new double[size + 2][size + 2];
        for (int i = 0; i < regression.covariance().length; i++) {
            covariance[i] = Arrays.copyOf(regression.covariance()[i], size + 2);
        }
        if (target.drivers != throughputs) {
            AccountedUsage.addSamplingError(covariance, parameters, target.drivers, throughputs);
        }
        // A load whose windows were rejected has not been seen, as far as this fit goes.
        int[] counted = Statistics.indices(measured.length, n -> regression.trust()[n] > 0);
        boolean hasBackground = target.prior.deviations()[size] > SWITCHED_OFF * target.scale;
        DemandFit fit = new DemandFit(
                Arrays.copyOf(parameters, size),
                hasBackground ? parameters[size] : 0,
                regression.coefficients().length > size + 1 ? parameters[size + 1] + LEAST_OVERHEAD : 0,
                covariance,
                regression.noise(),
                regression.freedom(),
                0,
                0,
                0,
                measured.length - counted.length);
        double[] explained = new double[counted.length];
        double[] seconds = new double[counted.length];
        for (int n = 0; n < counted.length; n++) {
            int window = measured[counted[n]];
            explained[n] = fit.busy(throughputs[window], target.servers[window]) / target.servers[window];
            seconds[n] = history.seconds()[window];
        }
        return fit.seenAt(explained, seconds);
    }

    private static double scale(double[] values) {
        return Math.max(1e-9, Statistics.orZero(mean(values)));
    }
}
