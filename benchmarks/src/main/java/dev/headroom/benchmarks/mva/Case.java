package dev.headroom.benchmarks.mva;

import dev.headroom.queueing.mva.Core;
import dev.headroom.queueing.mva.Network;
import dev.headroom.queueing.mva.Rates;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The networks that are timed. Demands are uniform from 0.1 to 1. */
public enum Case {
    EXACT_ONE_CLASS(Core.EXACT, 1, 1000, 50),
    EXACT_FOUR_CLASSES(Core.EXACT, 4, 20, 10),
    SCHWEITZER(Core.SCHWEITZER, 20, 20, 100),
    LINEARIZER(Core.LINEARIZER, 20, 20, 100);

    private final Core core;
    private final int classes;
    private final int users;
    private final int stations;

    Case(Core core, int classes, int users, int stations) {
        this.core = core;
        this.classes = classes;
        this.users = users;
        this.stations = stations;
    }

    double[][] demands() {
        SplittableRandom random = new SplittableRandom(1);
        return Stream.generate(() -> random.doubles(stations, 0.1, 1).toArray())
                .limit(classes)
                .toArray(double[][]::new);
    }

    /** The first class's throughput. */
    double headroom(double[][] demands) {
        double[] population = new double[classes];
        Arrays.fill(population, users);
        Rates[] rates = new Rates[stations];
        Arrays.fill(rates, Rates.of(1));
        return core.solve(new Network(population, new double[classes], demands, rates))
                .throughput(0);
    }

    double textbook(double[][] demands) {
        Textbook textbook = new Textbook(demands);
        return (switch (core) {
                    case EXACT -> textbook.exact(users);
                    case SCHWEITZER -> textbook.schweitzer(users);
                    case LINEARIZER -> textbook.linearizer(users);
                })
                [0];
    }
}
