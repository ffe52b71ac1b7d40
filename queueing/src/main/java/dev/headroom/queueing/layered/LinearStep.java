package dev.headroom.queueing.layered;

/** What some part of a request does to the mean of a quantity: it keeps a share of it, and adds an amount. */
record LinearStep(double kept, double added) {
    static final LinearStep NOTHING = new LinearStep(1, 0);

    /** An exponential time with the given mean, during which the quantity fades at the given rate. */
    static LinearStep fading(double rate, double seconds) {
        return new LinearStep(1 / (1 + rate * Math.max(0, seconds)), 0);
    }

    double apply(double value) {
        return kept * value + added;
    }

    LinearStep then(LinearStep next) {
        return new LinearStep(kept * next.kept, next.apply(added));
    }

    /** This step if it is taken only with the given chance. */
    LinearStep withChance(double chance) {
        return new LinearStep(1 - chance * (1 - kept), chance * added);
    }

    /** This step taken a whole number of times. */
    LinearStep repeated(double times) {
        return times == 1 ? this : new LinearStep(Math.pow(kept, times), added * series(times));
    }

    /** The mean of the values that those repetitions start from. */
    double meanBefore(double times, double first) {
        if (times <= 1) {
            return first;
        }
        double series = series(times);
        double sums = nearlyAllKept(times) ? times * (times - 1) / 2 : (times - series) / (1 - kept);
        return (first * series + added * sums) / times;
    }

    private double series(double times) {
        return nearlyAllKept(times) ? times : (1 - Math.pow(kept, times)) / (1 - kept);
    }

    private boolean nearlyAllKept(double times) {
        return times * (1 - kept) < 1e-5;
    }
}
