package dev.headroom.queueing.mva;

import java.util.Arrays;

/**
 * One closed class solved exactly at every population up to a limit, as a flow equivalent needs it (Lazowska et al.
 * 1984, chapters 8 and 20).
 *
 * <p>The book finds the chance of an empty station by subtraction, which fails near saturation. Here stations are
 * added one at a time and that chance comes from the network without the station, so every term is positive.
 */
public final class SingleClassMva {
    private final double[] demands;
    private final ServiceRates[] rates;
    private final double[][] stretch;
    private double[] cycle;

    /** The stations' rates come from {@link ServiceRates#beside}. */
    public SingleClassMva(double delay, double[] demands, ServiceRates[] rates, int most) {
        this.demands = new double[demands.length];
        this.rates = rates.clone();
        this.stretch = new double[demands.length][most + 1];
        double pause = delay;
        int[] variable = new int[demands.length];
        int count = 0;
        for (int k = 0; k < demands.length; k++) {
            this.demands[k] = demands[k] * rates[k].share();
            pause += demands[k] * rates[k].rest();
        }
        cycle = new double[most + 1];
        for (int n = 1; n <= most; n++) {
            cycle[n] = pause / n;
        }
        for (int k = 0; k < demands.length; k++) {
            if (rates[k].length() > 1) {
                variable[count++] = k;
            } else {
                cycle = add(cycle, k, stretch[k]);
            }
        }
        if (count > 0) {
            addEachLast(cycle, variable, 0, count);
        }
        for (int k = 0; k < demands.length; k++) {
            if (rates[k].length() == 1) {
                double alone = 1 / rates[k].peak();
                stretch[k][0] = alone;
                for (int n = 1; n <= most; n++) {
                    stretch[k][n] = alone * (1 + this.demands[k] * stretch[k][n - 1] / cycle[n]);
                }
            }
        }
    }

    public double throughput(int population) {
        return population == 0 ? 0 : 1 / cycle[population];
    }

    /** Residence time per second of demand for a request that has so many others in the network. */
    public double stretch(int station, int others) {
        return stretch[station][others] * rates[station].share() + rates[station].rest();
    }

    /** Halving lets each station be the last one added, which is when its own queue is known. */
    private void addEachLast(double[] without, int[] stations, int from, int to) {
        if (to - from == 1) {
            cycle = add(without, stations[from], stretch[stations[from]]);
            return;
        }
        int middle = (from + to) / 2;
        addEachLast(addAll(without, stations, middle, to), stations, from, middle);
        addEachLast(addAll(without, stations, from, middle), stations, middle, to);
    }

    private double[] addAll(double[] without, int[] stations, int from, int to) {
        double[] with = without;
        for (int i = from; i < to; i++) {
            with = add(with, stations[i], new double[with.length]);
        }
        return with;
    }

    /** Returns the cycle times per user with the station, and fills in its stretches. */
    private double[] add(double[] without, int station, double[] found) {
        int length = rates[station].length();
        double[] slowness = new double[length];
        Arrays.setAll(slowness, j -> 1 / rates[station].at(j + 1));
        double demand = demands[station];
        double[] with = new double[without.length];
        double[] chance = new double[length];
        chance[0] = 1;
        double tail = 0;
        double tailQueue = 0;
        found[0] = slowness[0];
        double total = 1;
        for (int n = 1; n < with.length; n++) {
            double step = demand / total;
            double last = step * slowness[length - 1];
            tailQueue = (length * chance[length - 1] + tailQueue + tail) * last;
            tail = (chance[length - 1] + tail) * last;
            double empty = chance[0] / total;
            total = tail;
            double weighted = (tailQueue + tail) * slowness[length - 1];
            for (int j = Math.min(n, length - 1); j > 0; j--) {
                chance[j] = chance[j - 1] * step * slowness[j - 1];
                total += chance[j];
                weighted += chance[j] * (j + 1) * slowness[j];
            }
            chance[0] = empty < 1e-280 ? 0 : empty * without[n];
            total += chance[0];
            with[n] = total;
            found[n] = (weighted + chance[0] * slowness[0]) / total;
        }
        return with;
    }
}
