package dev.headroom.queueing.balance;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Algorithm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Solves a small closed model exactly, as a Markov chain (Lazowska et al. 1984, section 8.5.1). {@link UserPosition} gives the
 * routing that it assumes.
 */
public final class GlobalBalance implements Algorithm {
    private static final double MOST_NANOSECONDS = 5e9;
    private static final int MOST_PLACES = 1000;

    @Override
    public Optional<String> refusal(Model model) {
        if (!model.tasks().isEmpty() || model.calibrated()) {
            return Optional.of(model.calibrated() ? "it has fitted terms" : "it has tasks");
        }
        List<String> reasons = new ArrayList<>();
        List<Demand> demands = new ArrayList<>();
        model.workloads().forEach((name, workload) -> {
            if (!(workload.intensity() instanceof Intensity.Closed closed
                    && closed.users() >= 1
                    && closed.users() % 1 == 0)) {
                reasons.add("workload " + name + " is not a whole number of users");
            }
            workload.work().forEach((resource, demand) -> demands.add(demand));
        });
        model.resources().forEach((name, resource) -> {
            boolean plain = resource.servers() <= 1 && resource.speedup().isEmpty() && !resource.isHeld();
            if (resource.attachment() != null) {
                reasons.add(name + " is behind a path");
            } else if (resource.background() > 0 && !plain) {
                reasons.add(name + " has a background");
            } else if (resource.isHeld() && resource.servers() % 1 > 0) {
                reasons.add(name + " has a fractional size");
            }
        });
        if (demands.stream().anyMatch(demand -> Math.abs(demand.variability() - 1) > 1e-9)) {
            reasons.add("not all of its service times are exponential");
        }
        if (reasons.isEmpty() && (demands.size() > MOST_PLACES || cost(model) > MOST_NANOSECONDS)) {
            reasons.add("it has too many states");
        }
        if (reasons.isEmpty()) {
            new StateSpace(model)
                    .places().stream()
                            .filter(place -> place.waits()
                                    ? place.skipped() > 1e-12
                                    : place.parent == null && place.parts.isEmpty())
                            .forEach(place ->
                                    reasons.add("workload " + place.workload + " has a part that may take no time"));
        }
        return reasons.stream().findFirst();
    }

    @Override
    public double cost(Model model) {
        StateSpace space = new StateSpace(model);
        double users = model.workloads().keySet().stream()
                .mapToDouble(name -> space.closed(name).users())
                .sum();
        return space.bound() * (250 * Math.pow(space.places().size(), 2) * (1 + users / 50) + 20 * users * users);
    }

    @Override
    public Performance solve(Model model) {
        StateSpace space = new StateSpace(model);
        List<String> states = new ArrayList<>(List.of(space.start()));
        Map<String, Integer> numbers = new HashMap<>(Map.of(states.get(0), 0));
        MarkovChain chain = new MarkovChain();
        for (int number = 0; number < states.size(); number++) {
            int source = number;
            space.moves(states.get(source), (next, rate) -> {
                int target = numbers.computeIfAbsent(next, unused -> states.size());
                if (target == states.size()) {
                    states.add(next);
                }
                chain.add(source, target, rate);
            });
        }
        double[] probabilities = new double[states.size()];
        boolean balanced = chain.balance(probabilities);
        SteadyStateMeans means = new SteadyStateMeans(model, space);
        for (int number = 0; number < states.size(); number++) {
            means.add(states.get(number), probabilities[number]);
        }
        Performance performance = means.performance();
        return performance.withConverged(balanced && performance.converged());
    }
}
