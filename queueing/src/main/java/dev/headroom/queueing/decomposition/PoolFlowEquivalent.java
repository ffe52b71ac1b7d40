package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.mva.SingleClassMva;
import dev.headroom.queueing.preemption.QueueVisits;
import dev.headroom.queueing.preemption.Subnetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A pool or lock with all that is done inside, as one load-dependent station (Lazowska et al. 1984, Algorithm 9.1).
 *
 * <p>Its workloads are aggregated into one class at their present mix. Load from outside is concealed, which for a
 * lock makes this a load-dependent aggregate server (Agrawal and Buzen 1981, sections 5.3 and 7). Demands are loads,
 * so a throughput of 1 is the present flow. Where holders feel more or less than the separable waits, the separable
 * network gets the population at which as many would be felt inside as the pool has slots.
 */
final class PoolFlowEquivalent {
    private static final int MOST_SOLVED = 20_000;

    final ServiceRates rates;
    /** The most that it passes, as a multiple of its present flow, beside the present load from outside. */
    final double limit;
    /** The separable stretch of those inside, without the wait to get in. */
    private final double inside;

    final HoldingVariability variability;
    final PoolAdmission admission;

    /** One for each queue at which all its holders can be preempted. */
    final List<PoolPreemption> preemptions = new ArrayList<>();

    private final OperatingPoint point;
    private final int pool;
    private final List<ResourceUse> takers;
    /** The stations inside, each with its place in the arrays below. */
    private final Map<Integer, Integer> stations = new LinkedHashMap<>();

    private final double[] loads;
    private final double[] slopes;
    private final double[] meanStretch;
    private final SingleClassMva chain;
    private final double slots;

    private double delay;
    private double bases;
    private double chanceOfBeingFull;
    /** How far the population of a full pool falls short of the whole number that it is solved for. */
    private double shortOfWhole;

    PoolFlowEquivalent(OperatingPoint point, int resource, boolean filled) {
        this.point = point;
        pool = resource;
        takers = point.layout.byResource.get(resource);
        slots = point.layout.slots(resource);
        List<ResourceUse> uses = new ArrayList<>();
        takers.forEach(taker -> uses.addAll(taker.inside()));
        for (ResourceUse use : uses) {
            if (use.holds()) {
                point.pool(use.resource());
            }
            if (!isDelay(use)) {
                stations.putIfAbsent(use.resource(), stations.size());
            }
        }
        loads = new double[stations.size()];
        slopes = new double[stations.size()];
        meanStretch = new double[stations.size()];
        uses.forEach(this::add);

        int most = (int) Math.ceil(Math.min(reach(filled), MOST_SOLVED));
        ServiceRates[] left = new ServiceRates[loads.length];
        stations.forEach((k, i) -> left[i] = point.rates(k).beside(point.foreign(resource, k), most + 1));
        chain = new SingleClassMva(delay, loads, left, most);
        double[] flows = flows(most, left, filled);
        for (int k : stations.keySet()) {
            if (PoolPreemption.happens(point.layout, resource, k)) {
                Subnetwork slowed = without(k, left, true);
                Subnetwork elsewhere = takesStalledPool() ? without(k, left, false) : slowed;
                preemptions.add(new PoolPreemption(point, resource, k, elsewhere, slowed, most));
            }
        }
        for (int n = 0; n < flows.length; n++) {
            flows[n] *= availability();
        }
        limit = flows[flows.length - 1];
        double[] speedup = new double[flows.length];
        Arrays.setAll(speedup, n -> flows[n] / flows[0]);
        rates = ServiceRates.of(speedup);
        inside = occupy(flows);
        int population = Math.min(most, flows.length);
        variability = new HoldingVariability(
                point, resource, limit, use -> sensitivity(use, population), use -> stretch(use, 0));
        admission = new PoolAdmission(
                point,
                new PoolAdmission.Station(resource, rates, limit, inside, 1 / flows[0], flows.length - shortOfWhole),
                variability,
                this::heldAlone);
    }

    /** Under Poisson arrivals at the present flow. It is 1 or more if the pool is overloaded. */
    double chanceOfBeingFull() {
        return chanceOfBeingFull;
    }

    private double availability() {
        double availability = 1;
        for (PoolPreemption preemption : preemptions) {
            availability *= preemption.availability;
        }
        return availability;
    }

    private boolean takesStalledPool() {
        return stations.keySet().stream()
                .anyMatch(
                        k -> point.layout.resources[k].isHeld() && point.pool(k).availability() < 1);
    }

    /** What holders do apart from one station, with or without the stalls of the pools that they take inside. */
    private Subnetwork without(int station, ServiceRates[] left, boolean stalled) {
        QueueVisits visits = PoolPreemption.visits(point, pool, station);
        Subnetwork network = Subnetwork.EMPTY;
        for (ResourceUse taker : takers) {
            for (ResourceUse use : taker.inside()) {
                network = isDelay(use) ? network.withDelay(point.load(use), stays(visits, use.resource())) : network;
            }
        }
        for (int k : stations.keySet()) {
            double scale = !stalled && point.layout.resources[k].isHeld()
                    ? point.pool(k).availability()
                    : 1;
            network = k == station
                    ? network
                    : network.withStation(scale * loads[place(k)], left[place(k)], stays(visits, k));
        }
        return network;
    }

    private double stays(QueueVisits atQueue, int resource) {
        return atQueue.staysAmong(PoolPreemption.visits(point, pool, resource).visits());
    }

    /** The mean time for which a taker holds it, apart from stalls. */
    double holding(ResourceUse taker) {
        double seconds = 0;
        for (ResourceUse use : taker.inside()) {
            seconds += use.demand().awaited() * point.residence(use, stretch(use, 1));
        }
        return seconds;
    }

    private boolean isDelay(ResourceUse use) {
        return point.layout.isDelay(use.resource());
    }

    private void add(ResourceUse use) {
        double weight = point.throughput[use.workload()] * Math.max(use.demand().awaited(), 1e-9);
        bases += weight * point.base[use.id()];
        if (isDelay(use)) {
            delay += point.load(use);
        } else {
            loads[place(use.resource())] += point.load(use);
            slopes[place(use.resource())] += weight * point.slope[use.id()];
        }
    }

    private int place(int station) {
        return Objects.requireNonNull(stations.get(station));
    }

    /** The population up to which the inside is worth solving. */
    private double reach(boolean filled) {
        double leastFelt = 1;
        double unlimited = delay;
        for (Map.Entry<Integer, Integer> station : stations.entrySet()) {
            int i = station.getValue();
            leastFelt = Math.min(leastFelt, slopes[i] / loads[i]);
            unlimited += loads[i] * point.rates(station.getKey()).stretch(point.total(station.getKey()));
        }
        double full = slots <= 1 ? 1 : 1 + slots / Math.max(0.1, leastFelt);
        return filled ? full : Math.min(full, 30 + 20 * unlimited);
    }

    /** The holders that are felt when the separable network has a population. */
    private double felt(int population) {
        double seconds = bases;
        for (int i = 0; i < loads.length; i++) {
            seconds += slopes[i] * chain.stretch(i, population - 1);
        }
        return chain.throughput(population) * Math.max(seconds, 1e-9 * bases);
    }

    /** The flow with 1, 2 and so on present, up to that of a full pool. */
    private double[] flows(int most, ServiceRates[] left, boolean filled) {
        if (slots <= Math.max(1, felt(1))) {
            return new double[] {chain.throughput(1) * slots / felt(1)};
        }
        int full = 2;
        while (full < most && felt(full) < slots * (1 - 1e-9)) {
            full++;
        }
        double[] flows = new double[full];
        Arrays.setAll(flows, n -> chain.throughput(n + 1));
        double beyond = (slots - felt(full)) / (felt(full) - felt(full - 1));
        if (beyond < 0 && beyond > -1) {
            shortOfWhole = -beyond;
            flows[full - 1] -= shortOfWhole * (flows[full - 1] - flows[full - 2]);
        } else if (beyond > 0 && filled) {
            double ceiling = flows[full - 1] * slots / felt(full);
            for (int i = 0; i < loads.length; i++) {
                ceiling = Math.min(ceiling, left[i].peak() / left[i].share() / loads[i]);
            }
            flows[full - 1] = Math.max(flows[full - 1], ceiling);
        }
        return flows;
    }

    /** Averages the stretches inside over the numbers present under Poisson arrivals at the present flow. */
    private double occupy(double[] flows) {
        int full = flows.length;
        double[] weights = new double[full];
        double log = 0;
        double heaviest = 0;
        for (int n = 0; n < full; n++) {
            weights[n] = log;
            heaviest = Math.max(heaviest, log);
            log -= Math.log(flows[n]);
        }
        weights[full - 1] -= Math.log(Math.max(1e-300, 1 - 1 / flows[full - 1]));
        heaviest = Math.max(heaviest, weights[full - 1]);
        double mass = 0;
        for (int n = 0; n < full; n++) {
            double weight = Math.exp(weights[n] - heaviest);
            mass += weight;
            for (int i = 0; i < loads.length; i++) {
                double absent =
                        n > 0 && n == full - 1 ? shortOfWhole * (chain.stretch(i, n) - chain.stretch(i, n - 1)) : 0;
                meanStretch[i] += weight * (chain.stretch(i, n) - absent);
            }
        }
        chanceOfBeingFull = Math.exp(weights[full - 1] - heaviest) / mass / flows[full - 1];
        double seconds = delay;
        for (int i = 0; i < loads.length; i++) {
            meanStretch[i] /= mass;
            seconds += loads[i] * meanStretch[i];
        }
        return Math.max(1, seconds * chain.throughput(1));
    }

    /** How much of a holding time's variability at the resource of a use reaches the flow of a full pool. */
    private double sensitivity(ResourceUse use, int population) {
        double flow = chain.throughput(population);
        double before = chain.throughput(population - 1);
        if (isDelay(use)) {
            return Math.max(0, flow - before);
        }
        int i = place(use.resource());
        return Math.max(
                0, flow * chain.stretch(i, population - 1) - before * chain.stretch(i, Math.max(0, population - 2)));
    }

    private double heldAlone(ResourceUse taker) {
        double seconds = 0;
        for (ResourceUse use : taker.inside()) {
            seconds += Math.max(use.demand().awaited(), 1e-9) * point.residence(use, stretch(use, 0));
        }
        return seconds;
    }

    /** The stretch of a use inside, for a request that meets a share of the mean company there. */
    double stretch(ResourceUse use, double company) {
        return isDelay(use) ? 1 : stretch(use.resource(), company);
    }

    double stretch(int station, double company) {
        int i = place(station);
        return chain.stretch(i, 0) + company * (meanStretch[i] - chain.stretch(i, 0));
    }

    /** The multiple of the mean company that a request meets, given its stretch without the wait to get in. */
    double company(double stretch) {
        if (inside - 1 < 1e-9) {
            return stretch >= inside ? 1 : 0;
        }
        return Math.max(0, stretch - 1) / (inside - 1);
    }

    Set<Integer> stations() {
        return stations.keySet();
    }
}
