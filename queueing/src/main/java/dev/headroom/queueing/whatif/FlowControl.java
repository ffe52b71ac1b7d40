package dev.headroom.queueing.whatif;

import dev.headroom.queueing.balance.MarkovChain;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A source paced by a window (Lazowska et al. 1984, section 15.2). It starts with 2W - 1 credits, sends at its rate
 * while it has any, and gets W back whenever W messages have arrived. The path is a flow equivalent, and the chain of
 * messages on the way and messages arrived is solved by global balance.
 */
final class FlowControl {
    private FlowControl() {}

    /** Messages on the way, and messages that have arrived since credit last came back. */
    private record State(int onWay, int arrived) {}

    static Performance solve(Model model, Function<Model, Performance> inner) {
        Map.Entry<String, Effect.Window> paced =
                model.effects(Effect.Window.class).entrySet().iterator().next();
        String name = paced.getKey();
        int window = paced.getValue().size();
        Model plain = model.without(Effect.Window.class);
        Workload source = plain.workload(name);
        if (!(source.intensity() instanceof Intensity.Open open) || open.arrivalRate() == 0) {
            return inner.apply(plain);
        }
        List<Model> models = IntStream.range(0, 2 * window)
                .mapToObj(n -> plain.with(name, source.withIntensity(new Intensity.Closed(n, 0))))
                .toList();
        List<Performance> paths = models.stream().map(inner).toList();
        double[] delivery = paths.stream()
                .mapToDouble(path -> path.workload(name).throughput())
                .toArray();
        double[] chances = new double[paths.size()];
        boolean balanced = balance(window, open.arrivalRate(), delivery, chances);
        StateMixture mixture = new StateMixture();
        for (int n = 0; n < paths.size(); n++) {
            mixture.add(chances[n], models.get(n), paths.get(n));
        }
        Performance mixed = mixture.performance("flow control");
        return mixed.withConverged(mixed.converged() && balanced);
    }

    /** Given the rate of delivery with each number on the way, fills in the chance of each. Returns whether they balance. */
    private static boolean balance(int window, double rate, double[] delivery, double[] chances) {
        int credits = 2 * window - 1;
        Map<State, Integer> numbers = new LinkedHashMap<>();
        for (int onWay = 0; onWay <= credits; onWay++) {
            for (int arrived = 0; arrived < window && onWay + arrived <= credits; arrived++) {
                numbers.put(new State(onWay, arrived), numbers.size());
            }
        }
        MarkovChain chain = new MarkovChain();
        numbers.forEach((state, number) -> {
            Integer sent = numbers.get(new State(state.onWay() + 1, state.arrived()));
            Integer delivered = numbers.get(new State(state.onWay() - 1, (state.arrived() + 1) % window));
            if (sent != null) {
                chain.add(number, sent, rate);
            }
            if (delivered != null) {
                chain.add(number, delivered, delivery[state.onWay()]);
            }
        });
        double[] probabilities = new double[numbers.size()];
        boolean balanced = chain.balance(probabilities);
        numbers.forEach((state, number) -> chances[state.onWay()] += probabilities[number]);
        return balanced;
    }
}
