package dev.headroom.benchmarks.mva;

import dev.headroom.queueing.mva.ClosedNetwork;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The networks that are timed. Demands are uniform from 0.1 to 1. */
public enum BenchmarkNetwork {
    EXACT_ONE_CLASS(SeparableSolvers.EXACT, 1, 1000, 50),
    EXACT_FOUR_CLASSES(SeparableSolvers.EXACT, 4, 20, 10),
    SCHWEITZER(SeparableSolvers.SCHWEITZER, 20, 20, 100),
    LINEARIZER(SeparableSolvers.LINEARIZER, 20, 20, 100);

    private final SeparableSolvers core;
    private final int classes;
    private final int users;
    private final int stations;

    BenchmarkNetwork(SeparableSolvers core, int classes, int users, int stations) {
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
        ServiceRates[] rates = new ServiceRates[stations];
        Arrays.fill(rates, ServiceRates.of(1));
        return core.solve(new ClosedNetwork(population, new double[classes], demands, rates))
                .throughput(0);
    }

    double textbook(double[][] demands) {
        TextbookMva textbook = new TextbookMva(demands);
        return (switch (core) {
                    case EXACT -> textbook.exact(users);
                    case SCHWEITZER -> textbook.schweitzer(users);
                    case LINEARIZER -> textbook.linearizer(users);
                })
                [0];
    }
}
