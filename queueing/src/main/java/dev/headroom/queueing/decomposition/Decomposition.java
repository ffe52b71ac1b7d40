package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Solves any model without tasks by reducing it to a separable network. An open model takes one round; closed
 * workloads are iterated, since their throughputs set the concealed loads, the overhead and each pool's mix.
 *
 * <p>Where scheduling or calibration makes a closed workload feel more or less than the separable waits, the network
 * is solved for the population at which the response time law gives the true number of users. Throughput thus always
 * comes from a separable network, and never exceeds what a resource can serve.
 */
public final class Decomposition {

    private static final int USUAL_ROUNDS = 60;
    private static final double WIDEST_POPULATION = 20;

    private final IndexedModel layout;
    private final double[] users;
    private final int[] closed;
    private final Set<String> steps = new LinkedHashSet<>();
    private final boolean iterated;

    public Decomposition(Model model) {
        layout = new IndexedModel(model);
        users = layout.users();
        closed = IndexedModel.closed(users);
        boolean open = closed.length < users.length;
        boolean separable = true;
        for (int k = 0; k < layout.names.length; k++) {
            separable &= layout.byResource.get(k).isEmpty() || describe(k, open);
        }
        iterated = !separable && closed.length > 0;
    }

    /** Names the steps that a resource needs, and returns whether it leaves the model separable. */
    private boolean describe(int k, boolean open) {
        Resource resource = layout.resources[k];
        List<ResourceUse> uses = layout.byResource.get(k);
        boolean scopes = false;
        boolean calibrated = resource.calibrated();
        for (ResourceUse use : uses) {
            scopes |= use.scope() != uses.get(0).scope();
            calibrated |= use.demand().queueing() != 1 || use.demand().awaited() != 1;
        }
        if (!layout.isDelay(k) && (resource.background() > 0 || scopes || (open && closed.length > 0))) {
            steps.add("load concealment");
        }
        if (resource.isHeld()) {
            if (uses.size() > 1) {
                steps.add("class aggregation");
            }
            steps.add(resource.kind() == Resource.Kind.LOCK ? "aggregate server" : "flow equivalent");
        }
        boolean scheduled = !layout.isDelay(k) && !resource.isHeld() && !sharesEqually(resource, uses);
        if (scheduled) {
            steps.add(SpellingSuggestions.word(resource.scheduling()) + " waits");
        }
        if (calibrated) {
            steps.add("calibration");
        }
        return !resource.isHeld() && !scheduled && !calibrated;
    }

    private boolean sharesEqually(Resource queue, List<ResourceUse> uses) {
        ResourceUse first = uses.get(0);
        if (queue.scheduling() == Scheduling.FCFS) {
            return uses.stream()
                    .allMatch(
                            use -> use.demand().serviceTime() == first.demand().serviceTime()
                                    && Math.abs(use.demand().variability() - 1) < 1e-9);
        }
        return queue.scheduling() == Scheduling.PROCESSOR_SHARING
                || uses.stream().allMatch(use -> queue.sharesEqually(layout.workload(first), layout.workload(use)));
    }

    /** Whether the open workloads alone bring more than some resource can serve. */
    public boolean overloaded() {
        return !new ResourceLimits(layout)
                .overloaded(layout.model.arrivalRates())
                .isEmpty();
    }

    public List<String> steps() {
        return List.copyOf(steps);
    }

    /** Whether the model is separable, so that only the core can err. */
    public boolean separable() {
        return Set.of("load concealment").containsAll(steps);
    }

    /** Rough nanoseconds with a given core. */
    public double cost(SeparableSolvers core) {
        return closed.length == 0 ? 0 : core.cost(population(), servers()) * (iterated ? USUAL_ROUNDS : 1);
    }

    /** The most accurate core that a budget of nanoseconds allows. */
    public SeparableSolvers core(double budget) {
        if (closed.length == 0) {
            return SeparableSolvers.EXACT;
        }
        return SeparableSolvers.affordable(
                iterated ? budget / USUAL_ROUNDS / closed.length : budget, population(), servers());
    }

    private double[] population() {
        return Arrays.stream(closed)
                .mapToDouble(c -> users[c] * (iterated ? 2 : 1))
                .toArray();
    }

    private double[] servers() {
        return IntStream.range(0, layout.names.length)
                .filter(k -> !layout.isDelay(k) && !layout.byResource.get(k).isEmpty())
                .mapToDouble(k -> layout.resources[k].servers()
                        * Math.max(1, layout.resources[k].speedup().size()))
                .toArray();
    }

    /** Open workloads must not overload the model. */
    public Performance solve(SeparableSolvers core) {
        Map<SharedStationSlowdown.Place, Integer> places = iterated ? SharedStationSlowdown.places(layout) : Map.of();
        double[] state = new double[2 * closed.length + places.size()];
        Arrays.setAll(state, i -> i < closed.length ? 0 : i < 2 * closed.length ? users[closed[i - closed.length]] : 1);
        boolean settled = true;
        if (iterated) {
            FixedPoint fixed = FixedPoint.find(state, guess -> next(guess, round(guess, places, core), places, core));
            state = fixed.values();
            settled = fixed.converged();
        }
        Performance solved = results(round(state, places, core), core);
        List<String> all = new ArrayList<>(steps);
        if (!layout.pools.isEmpty() && closed.length > 0) {
            all.add(core.method().label());
        }
        return new Performance(
                solved.method(), all, settled && solved.converged(), solved.workloads(), solved.resources());
    }

    private Performance results(DecompositionPass last, SeparableSolvers core) {
        if (layout.pools.isEmpty()) {
            return last.performance(core.method());
        }
        // Under open load a single pool hides nothing, so it stays.
        if (layout.model.open() && layout.pools.size() > 1) {
            RoomyPools roomy = RoomyPools.among(layout.pools, last.point);
            if (!roomy.isEmpty()) {
                return roomy.restored(new Decomposition(roomy.modelWithoutThem()).solve(core))
                        .withMethod(Method.FLOW_EQUIVALENT);
            }
        }
        return last.performance(Method.FLOW_EQUIVALENT);
    }

    /** The state is the closed throughputs, then their separable populations, then the crowding. */
    private DecompositionPass round(
            double[] state, Map<SharedStationSlowdown.Place, Integer> places, SeparableSolvers core) {
        double[] throughput = layout.model.arrivalRates();
        double[] population = new double[users.length];
        for (int i = 0; i < closed.length; i++) {
            throughput[closed[i]] = state[i];
            population[closed[i]] = state[closed.length + i];
        }
        SharedStationSlowdown crowding =
                new SharedStationSlowdown(places, Arrays.copyOfRange(state, 2 * closed.length, state.length));
        return new DecompositionPass(new OperatingPoint(layout, throughput, users, crowding, false), population, core);
    }

    private double[] next(
            double[] state,
            DecompositionPass round,
            Map<SharedStationSlowdown.Place, Integer> places,
            SeparableSolvers core) {
        double widest = core == SeparableSolvers.EXACT && closed.length > 1 ? 3 : WIDEST_POPULATION;
        double[] next = new double[state.length];
        for (int i = 0; i < closed.length; i++) {
            int c = closed[i];
            double thinkTime = ((Intensity.Closed) layout.workloads[c].intensity()).thinkTime();
            double felt = round.throughput[c] * (thinkTime + round.response[c]);
            double population = state[closed.length + i] * users[c] / felt;
            next[i] = round.throughput[c];
            next[closed.length + i] = Math.abs(population / users[c] - 1) < 1e-11
                    ? users[c]
                    : Math.max(1e-9 * users[c], Math.min(population, widest * users[c]));
        }
        places.forEach((place, i) -> next[2 * closed.length + i] = round.stretch(place));
        return next;
    }
}
