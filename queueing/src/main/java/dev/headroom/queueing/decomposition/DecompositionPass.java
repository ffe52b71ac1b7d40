package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.mva.ClosedNetwork;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One solution of the separable network outside all pools, and the times that follow from it for every use. */
final class DecompositionPass {
    final OperatingPoint point;
    final double[] throughput;
    /** By workload: the felt response time. Only a model with users needs it, and has it. */
    final double[] response;

    private final IndexedModel layout;
    /** By use. */
    private final double[] stretch;

    private boolean converged = true;

    /** Closed workloads get {@code population} users in the separable network. */
    DecompositionPass(OperatingPoint point, double[] population, SeparableSolvers core) {
        this.point = point;
        layout = point.layout;
        layout.pools.forEach(point::pool);
        throughput = layout.model.arrivalRates();
        response = new double[throughput.length];
        stretch = new double[layout.uses()];
        Arrays.fill(stretch, 1);
        int[] closed = IndexedModel.closed(population);
        List<Integer> shared = new ArrayList<>();
        for (int k = 0; k < layout.names.length; k++) {
            List<ResourceUse> uses = layout.byResource.get(k);
            if (layout.isDelay(k) || uses.isEmpty()) {
                continue;
            }
            if (closed.length > 0 && uses.stream().anyMatch(use -> isOutside(use) && population[use.workload()] > 0)) {
                shared.add(k);
            } else {
                int station = k;
                double open = openStretch(k, use -> point.pool(use.scope()).stretch(station, 1));
                uses.forEach(use -> stretch[use.id()] = open);
            }
        }
        if (closed.length > 0) {
            solveClosed(closed, population, shared, core);
            for (int c = 0; c < throughput.length; c++) {
                for (ResourceUse use : layout.byWorkload.get(c)) {
                    response[c] += descend(use, null);
                }
            }
            meetActualHolders(shared);
        }
    }

    /** Users who hold a pool are fewer at its queues than arrivals would be, which shows only once they are solved. Open requests meet those. */
    private void meetActualHolders(List<Integer> shared) {
        for (int k = 0; k < layout.names.length; k++) {
            List<ResourceUse> uses = layout.byResource.get(k);
            if (!layout.isDelay(k) && !shared.contains(k) && uses.stream().anyMatch(this::isOutside)) {
                double open = openStretch(k, holder -> stretch[holder.id()]);
                uses.stream().filter(this::isOutside).forEach(use -> stretch[use.id()] = open);
            }
        }
    }

    private boolean isOutside(ResourceUse use) {
        return use.scope() == layout.outside;
    }

    /** Holders are fewer than their load would make them if it were open, and delay others less in proportion. */
    private double openStretch(int station, ToDoubleFunction<ResourceUse> ofHolder) {
        ServiceRates rates = point.rates(station);
        double total = point.total(station);
        double unlimited = rates.stretch(total);
        double held = 0;
        double holders = 0;
        for (ResourceUse use : layout.byResource.get(station)) {
            if (!isOutside(use)) {
                held += point.load(use);
                holders += point.load(use) * ofHolder.applyAsDouble(use);
            }
        }
        if (held == 0) {
            return unlimited;
        }
        double without = rates.stretch(Math.max(0, total - held));
        return without + (unlimited - without) * Math.min(1, holders / held / unlimited);
    }

    private void solveClosed(int[] closed, double[] population, List<Integer> stations, SeparableSolvers core) {
        double[] users = Arrays.stream(closed).mapToDouble(c -> population[c]).toArray();
        double everyone = Arrays.stream(users).map(Math::ceil).sum();
        double[] pause = new double[closed.length];
        for (int i = 0; i < closed.length; i++) {
            pause[i] = ((Intensity.Closed) layout.workloads[closed[i]].intensity()).thinkTime();
            for (ResourceUse use : layout.byWorkload.get(closed[i])) {
                pause[i] += layout.isDelay(use.resource()) ? point.seconds[use.id()] : 0;
            }
        }
        double[][] demands = new double[closed.length][stations.size()];
        ServiceRates[] rates = new ServiceRates[stations.size()];
        for (int j = 0; j < rates.length; j++) {
            double concealed = point.foreign(layout.outside, stations.get(j));
            for (ResourceUse use : layout.byResource.get(stations.get(j))) {
                int i = Arrays.binarySearch(closed, use.workload());
                if (isOutside(use) && i >= 0) {
                    demands[i][j] = point.seconds[use.id()];
                } else if (isOutside(use)) {
                    concealed += point.load(use);
                }
            }
            rates[j] = point.rates(stations.get(j)).beside(concealed, everyone + 1);
        }
        ClosedNetwork.Means means = core.solve(new ClosedNetwork(users, pause, demands, rates));
        converged = means.converged();
        for (int i = 0; i < closed.length; i++) {
            throughput[closed[i]] = means.throughput(i);
        }
        for (int j = 0; j < rates.length; j++) {
            for (ResourceUse use : layout.byResource.get(stations.get(j))) {
                int i = Arrays.binarySearch(closed, use.workload());
                stretch[use.id()] = i >= 0 ? means.stretch(i, j) : means.outsideStretch(j);
            }
        }
    }

    /** Returns the awaited time of a use, after handing its stretch down to what is inside. */
    private double descend(ResourceUse use, @Nullable ResidenceTimes residences) {
        double own = stretch[use.id()];
        if (!use.holds()) {
            double residence = point.residence(use, own);
            if (residences != null) {
                residences.served(
                        use.workload(),
                        use.resource(),
                        point.seconds[use.id()],
                        residence,
                        use.demand().awaited());
            }
            return use.demand().awaited() * residence;
        }
        PoolFlowEquivalent pool = point.pool(use.resource());
        double holding = 0;
        double waiting = pool.admission.waitingPart(use, own);
        for (ResourceUse inner : use.inside()) {
            stretch[inner.id()] = pool.stretch(inner, pool.company(own - waiting));
            holding += descend(inner, residences);
        }
        double wait = pool.admission.waitToGetIn(use, waiting);
        if (residences != null) {
            residences.held(use.workload(), use.resource(), wait, holding);
        }
        return wait + holding;
    }

    /** The mean stretch of a scope at a station. */
    double stretch(SharedStationSlowdown.Place place) {
        double load = 0;
        double queue = 0;
        for (ResourceUse use : layout.byResource.get(place.station())) {
            if (use.scope() == place.scope()) {
                load += point.load(use);
                queue += point.load(use) * stretch[use.id()];
            }
        }
        return queue / load;
    }

    Performance performance(Method method) {
        ResidenceTimes residences = new ResidenceTimes(layout.model, throughput);
        layout.byWorkload.forEach(uses -> uses.forEach(use -> descend(use, residences)));
        residences.slowToFit();
        Performance even = residences.performance(method);
        // Users are too few to pile up in a stall as arrivals do.
        even = layout.model.open() ? StallBursts.addedTo(point, residences, even) : even;
        return (layout.pools.isEmpty() ? even : new HolderStalls(point, even).addedTo(residences))
                .withConverged(converged);
    }
}
