package dev.headroom.queueing.model;

/** How a workload's requests come: from outside at a rate, or from users who wait for each answer. */
public sealed interface Intensity {
    Intensity times(double factor);

    record Open(double arrivalRate) implements Intensity {
        @Override
        public Open times(double factor) {
            return new Open(arrivalRate * factor);
        }
    }

    record Closed(double users, double thinkTime) implements Intensity {
        @Override
        public Closed times(double factor) {
            return new Closed(users * factor, thinkTime);
        }
    }
}
