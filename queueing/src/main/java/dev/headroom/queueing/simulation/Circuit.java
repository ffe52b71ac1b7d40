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
final class Circuit implements Stop {
    private final Chance chance;
    private final Stop[] stops;
    private final double[] counts;
    private final boolean geometric;
    private final double rounds;
    private final double total;

    /** A stop, and how often a request makes it. */
    record Leg(Stop stop, double count) {}

    private Circuit(Chance chance, List<Leg> legs, boolean geometric) {
        this.chance = chance;
        this.geometric = geometric;
        stops = legs.stream().map(Leg::stop).toArray(Stop[]::new);
        counts = legs.stream().mapToDouble(Leg::count).toArray();
        rounds = Math.ceil(Arrays.stream(counts).max().orElse(0));
        total = Arrays.stream(counts).sum();
    }

    static Stop counted(Chance chance, List<Leg> legs) {
        return legs.size() == 1 && legs.get(0).count() == 1 ? legs.get(0).stop() : new Circuit(chance, legs, false);
    }

    static Stop geometric(Chance chance, List<Leg> legs) {
        return new Circuit(chance, legs, true);
    }

    static Stop inTurn(Chance chance, List<Stop> stops) {
        return counted(chance, stops.stream().map(stop -> new Leg(stop, 1)).toList());
    }

    @Override
    public Event begin(Event then) {
        return geometric ? new Drawing(then) : new Counting(then);
    }

    private final class Counting extends Event {
        private final Event then;
        private final long key = chance.bits();
        private long round;
        private int next;

        Counting(Event then) {
            this.then = then;
        }

        @Override
        @Nullable
        Event happen() {
            while (round < rounds) {
                while (next < stops.length) {
                    int stop = next++;
                    if (isDue(stop)) {
                        boolean last = next == stops.length && round + 1 == rounds;
                        return stops[stop].begin(last ? then : this);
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
            double before = Chance.uniform(key, stop) + round * perRound;
            return (long) (before + perRound) > (long) before;
        }
    }

    private final class Drawing extends Event {
        private final Event then;

        Drawing(Event then) {
            this.then = then;
        }

        @Override
        @Nullable
        Event happen() {
            double draw = chance.uniform() * (1 + total);
            for (int stop = 0; stop < stops.length; stop++) {
                draw -= counts[stop];
                if (draw < 0) {
                    return stops[stop].begin(this);
                }
            }
            return then;
        }
    }
}
