package dev.headroom.queueing.preemption;

import static dev.headroom.queueing.preemption.PhaseMatrices.addTo;
import static dev.headroom.queueing.preemption.PhaseMatrices.dot;
import static dev.headroom.queueing.preemption.PhaseMatrices.product;
import static dev.headroom.queueing.preemption.PhaseMatrices.scaled;
import static dev.headroom.queueing.preemption.PhaseMatrices.sum;
import static dev.headroom.queueing.preemption.PhaseMatrices.timesBeforeExit;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import java.util.Arrays;

/**
 * A queue whose rate of service depends on the number present and on a phase, such as that of an {@link UrgentLoad}. It is a
 * quasi-birth-death process, and is solved exactly by folding its levels from the top down. Requests leave in order.
 */
final class ModulatedQueue {
    private static final int MOST_DOUBLINGS = 50;

    private final int phases;
    private final double[] ones;

    // By the number present and then by phase. The last level's rates hold on.
    private final double[][] up;
    private final double[][] down;
    private final double[][] service;

    ModulatedQueue(UrgentLoad urgent, double[][] service) {
        this(atEachLevel(urgent.up, service), atEachLevel(urgent.down, service), service);
    }

    /** With the rates to the next phase and to the one before. */
    ModulatedQueue(double[][] up, double[][] down, double[][] service) {
        this.up = up;
        this.down = down;
        this.service = service;
        phases = service[0].length;
        ones = new double[phases];
        Arrays.fill(ones, 1);
    }

    /** A queue with one phase, and the given rate for each number present from 0 on. */
    static ModulatedQueue steady(double[] service) {
        double[][] levels = new double[service.length][];
        Arrays.setAll(levels, n -> new double[] {service[n]});
        return new ModulatedQueue(new double[levels.length][1], new double[levels.length][1], levels);
    }

    private static double[][] atEachLevel(double[] rates, double[][] levels) {
        double[][] all = new double[levels.length][];
        Arrays.fill(all, rates);
        return all;
    }

    /** The throughput of users who arrive at the given rate with each number present. The last rate is 0. */
    double throughput(double[] arrivals) {
        double[][] levels = levels(arrivals, new double[phases][phases]);
        double flow = 0;
        double mass = 0;
        for (int n = 0; n < levels.length; n++) {
            flow += arrivals[n] * sum(levels[n]);
            mass += sum(levels[n]);
        }
        return flow / mass;
    }

    /** The time that such a user stays, as the time to move up from the place at which it arrives. */
    Moments stay(double[] arrivals) {
        return stayWithin(arrivals, phases).moments();
    }

    /** The same for the users who see only so many of the first phases while they stay, with their share of all. */
    TimeDistribution.Part stayWithin(double[] arrivals, int seen) {
        double[][] levels = levels(arrivals, new double[phases][phases]);
        double[][] moments = {Arrays.copyOf(ones, seen), new double[seen], new double[seen], new double[seen]};
        double[] sums = new double[4];
        double all = 0;
        for (int place = 1; place < levels.length; place++) {
            double[] exits = Arrays.copyOf(service[place], seen);
            exits[seen - 1] += up[place][seen - 1];
            double[][] times = timesBeforeExit(withPhaseChanges(place, new double[seen][seen]), exits);
            for (int order = 0; order <= 3; order++) {
                double[] gained = new double[seen];
                for (int phase = 0; phase < seen; phase++) {
                    gained[phase] = service[place][phase] * moments[order][phase]
                            + (order > 0 ? order * moments[order - 1][phase] : 0);
                }
                Arrays.setAll(moments[order], phase -> dot(times[phase], gained));
                sums[order] += arrivals[place - 1] * dot(moments[order], levels[place - 1]);
            }
            all += arrivals[place - 1] * sum(levels[place - 1]);
        }
        return new TimeDistribution.Part(
                sums[0] / all, new Moments(sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]));
    }

    /**
     * The time that a request stays under Poisson arrivals below the capacity. By the distributional form of Little's
     * law, its moments follow from the factorial moments of the number present.
     */
    Moments stay(double rate) {
        return timeAbove(0, rate);
    }

    /** The same for the time until it is among as many as the last level has. */
    Moments waitBeyondTop(double rate) {
        return timeAbove(service.length - 1, rate);
    }

    private Moments timeAbove(int places, double rate) {
        int top = service.length - 1;
        double[] arrivals = new double[top + 1];
        Arrays.fill(arrivals, rate);
        double[][] returns = scaled(firstPassageDown(rate), rate, ones);
        double[][] levels = levels(arrivals, returns);
        double[][] ratio = scaled(timesBeforeExit(withPhaseChanges(top, returns), service[top]), rate, ones);
        double[] rest = new double[phases];
        Arrays.setAll(rest, phase -> 1 - sum(ratio[phase]));
        double[][] series = timesBeforeExit(ratio, rest);
        // These are the means of the number present choose 0, 1, 2 and 3. The levels from the top on are geometric.
        double[] choices = new double[4];
        for (int n = 0; n < top; n++) {
            addChoices(choices, Math.max(0, n - places), 0, sum(levels[n]));
        }
        double[] beyond = product(levels[top], series);
        for (int chosen = 0; chosen <= 3; chosen++) {
            addChoices(choices, top - places, chosen, sum(beyond));
            beyond = product(product(beyond, ratio), series);
        }
        return new Moments(choices[1], 2 * choices[2] / rate, 6 * choices[3] / rate / rate)
                .sometimes(1 / rate / choices[0]);
    }

    private static void addChoices(double[] choices, int present, int chosen, double weight) {
        double ways = weight;
        for (int more = 0; chosen + more < choices.length; more++) {
            choices[chosen + more] += ways;
            ways *= (double) (present - more) / (more + 1);
        }
    }

    /** The weight of each state, given the rates at which the top level is left upwards and regained in each phase. */
    private double[][] levels(double[] arrivals, double[][] returnsToTop) {
        int top = service.length - 1;
        double[][][] times = new double[top + 1][][];
        double[][] returns = returnsToTop;
        for (int n = top; n > 0; n--) {
            times[n] = timesBeforeExit(withPhaseChanges(n, returns), service[n]);
            returns = scaled(times[n], arrivals[n - 1], service[n]);
        }
        // The times between two stays in the first phase of the lowest level are in proportion to the probabilities.
        double[][] moves = withPhaseChanges(0, returns);
        double[] first = new double[phases];
        first[0] = 1;
        double[][] levels = new double[top + 1][];
        levels[0] = timesBeforeExit(moves, first)[0];
        for (int n = 1; n <= top; n++) {
            levels[n] = new double[phases];
            addTo(levels[n], arrivals[n - 1], product(levels[n - 1], times[n]));
            double mass = sum(levels[n]);
            for (int below = 0; below <= n && mass > 1e50; below++) {
                double[] level = levels[below];
                Arrays.setAll(level, phase -> level[phase] / mass);
            }
        }
        return levels;
    }

    /**
     * The chance of each phase when the number present first falls by one, far from the lowest levels. Each round of
     * logarithmic reduction (Latouche and Ramaswami) doubles the height of the paths that are counted.
     */
    private double[][] firstPassageDown(double rate) {
        double[] served = service[service.length - 1];
        double[] exits = served.clone();
        addTo(exits, rate, ones);
        double[][] times = timesBeforeExit(withPhaseChanges(service.length - 1, new double[phases][phases]), exits);
        double[][] rises = scaled(times, rate, ones);
        double[][] falls = scaled(times, 1, served);
        double[][] passage = scaled(falls, 1, ones);
        double[][] uncounted = rises;
        double left = 1;
        for (int round = 0; round < MOST_DOUBLINGS && left > 1e-10; round++) {
            double[][] back = product(rises, falls);
            double[][] forth = product(falls, rises);
            rises = product(rises, rises);
            falls = product(falls, falls);
            for (int phase = 0; phase < phases; phase++) {
                addTo(back[phase], 1, forth[phase]);
                exits[phase] = sum(rises[phase]) + sum(falls[phase]);
            }
            times = timesBeforeExit(back, exits);
            rises = product(times, rises);
            falls = product(times, falls);
            double[][] counted = product(uncounted, falls);
            uncounted = product(uncounted, rises);
            left = 0;
            for (int phase = 0; phase < phases; phase++) {
                addTo(passage[phase], 1, counted[phase]);
                left += sum(uncounted[phase]);
            }
        }
        return passage;
    }

    private double[][] withPhaseChanges(int level, double[][] rates) {
        double[][] all = scaled(rates, 1, ones);
        for (int phase = 1; phase < rates.length; phase++) {
            all[phase - 1][phase] += up[level][phase - 1];
            all[phase][phase - 1] += down[level][phase];
        }
        return all;
    }
}
