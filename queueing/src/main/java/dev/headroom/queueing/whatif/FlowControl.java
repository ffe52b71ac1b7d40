package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.Arrays;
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
    private final int window;
    private final int credits;
    private final double rate;
    /** By messages on the way. */
    private final double[] delivery;

    private FlowControl(int window, double rate, double[] delivery) {
        this.window = window;
        this.credits = 2 * window - 1;
        this.rate = rate;
        this.delivery = delivery;
    }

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
        FlowControl chain = new FlowControl(
                window,
                open.arrivalRate(),
                paths.stream()
                        .mapToDouble(path -> path.workload(name).throughput())
                        .toArray());
        FixedPoint balanced = FixedPoint.find(chain.start(), chain::balance, 1e-8, 20_000);
        double[] chances = balanced.values();
        double total = Arrays.stream(chances).sum();
        Mixture mixture = new Mixture();
        for (int n = 0; n < paths.size(); n++) {
            mixture.add(
                    Arrays.stream(chances, n * window, (n + 1) * window).sum() / total, models.get(n), paths.get(n));
        }
        Performance mixed = mixture.performance("flow control");
        return mixed.withConverged(mixed.converged() && balanced.converged());
    }

    /** A state's number is the messages on the way times the window, plus the messages arrived. */
    private double[] start() {
        return IntStream.range(0, 2 * window * window)
                .mapToDouble(state -> state / window + state % window <= credits ? 1 : 0)
                .toArray();
    }

    /** One damped Gauss-Seidel sweep, in the direction of the flow. */
    private double[] balance(double[] chance) {
        for (int arrived = 0; arrived < window; arrived++) {
            for (int onWay = 0; onWay + arrived <= credits; onWay++) {
                int before = (arrived + window - 1) % window;
                double in = (onWay > 0 ? rate * chance[(onWay - 1) * window + arrived] : 0)
                        + (onWay + 1 + before <= credits
                                ? delivery[onWay + 1] * chance[(onWay + 1) * window + before]
                                : 0);
                double out = (onWay + arrived < credits ? rate : 0) + delivery[onWay];
                chance[onWay * window + arrived] += 0.9 * (in / out - chance[onWay * window + arrived]);
            }
        }
        double total = Arrays.stream(chance).sum();
        return Arrays.stream(chance).map(value -> value / total).toArray();
    }
}
