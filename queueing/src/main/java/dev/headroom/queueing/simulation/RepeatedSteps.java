package dev.headroom.queueing.simulation;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Several stops, each made a given mean number of times.
 *
 * <p>Counted stops are spread evenly over rounds, and a fraction of a stop is made with that probability. Geometric
 * stops are drawn one after another, in proportion to their means, until the end is drawn.
 */
final class RepeatedSteps implements RequestStep {
    private final RandomStream random;
    private final RequestStep[] steps;
    private final double[] counts;
    private final boolean geometric;
    private final double rounds;
    private final double total;

    /** A stop, and how often a request makes it. */
    record CountedStep(RequestStep stop, double count) {}

    private RepeatedSteps(RandomStream random, List<CountedStep> legs, boolean geometric) {
        this.random = random;
        this.geometric = geometric;
        steps = legs.stream().map(CountedStep::stop).toArray(RequestStep[]::new);
        counts = legs.stream().mapToDouble(CountedStep::count).toArray();
        rounds = Math.ceil(Arrays.stream(counts).max().orElse(0));
        total = Arrays.stream(counts).sum();
    }

    static RequestStep counted(RandomStream random, List<CountedStep> legs) {
        return legs.size() == 1 && legs.get(0).count() == 1
                ? legs.get(0).stop()
                : new RepeatedSteps(random, legs, false);
    }

    static RequestStep geometric(RandomStream random, List<CountedStep> legs) {
        return new RepeatedSteps(random, legs, true);
    }

    static RequestStep inTurn(RandomStream random, List<RequestStep> steps) {
        return counted(
                random, steps.stream().map(stop -> new CountedStep(stop, 1)).toList());
    }

    @Override
    public SimulationEvent begin(SimulationEvent then) {
        return geometric ? new RandomOrder(then) : new CountedOrder(then);
    }

    private final class CountedOrder extends SimulationEvent {
        private final SimulationEvent then;
        private final long key = random.bits();
        private long round;
        private int next;

        CountedOrder(SimulationEvent then) {
            this.then = then;
        }

        @Override
        @Nullable
        SimulationEvent happen() {
            while (round < rounds) {
                while (next < steps.length) {
                    int stop = next++;
                    if (isDue(stop)) {
                        boolean last = next == steps.length && round + 1 == rounds;
                        return steps[stop].begin(last ? then : this);
                    }
                }
                next = 0;
                round++;
            }
            return then;
        }

        private boolean isDue(int stop) {
            if (counts[stop] == rounds) {
                return true;
            }
            double perRound = counts[stop] / rounds;
            double before = RandomStream.uniform(key, stop) + round * perRound;
            return (long) (before + perRound) > (long) before;
        }
    }

    private final class RandomOrder extends SimulationEvent {
        private final SimulationEvent then;

        RandomOrder(SimulationEvent then) {
            this.then = then;
        }

        @Override
        @Nullable
        SimulationEvent happen() {
            double draw = random.uniform() * (1 + total);
            for (int stop = 0; stop < steps.length; stop++) {
                draw -= counts[stop];
                if (draw < 0) {
                    return steps[stop].begin(this);
                }
            }
            return then;
        }
    }
}
