package dev.headroom.queueing.preemption;

import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.mva.SingleClassMva;
import java.util.Arrays;

/** A separable network of one class. Its demands are loads, so that a flow of 1 is the present throughput. */
public final class Subnetwork {
    public static final Subnetwork EMPTY = new Subnetwork(0, new double[0], new ServiceRates[0]);

    /** Keeps the flow through an empty network finite. */
    private static final double LEAST_DELAY = 1e-12;

    private final double delay;
    private final double[] loads;
    private final ServiceRates[] rates;

    private Subnetwork(double delay, double[] loads, ServiceRates[] rates) {
        this.delay = delay;
        this.loads = loads;
        this.rates = rates;
    }

    public Subnetwork withDelay(double load) {
        return new Subnetwork(delay + load, loads, rates);
    }

    /** The rates come from {@link ServiceRates#beside}. */
    public Subnetwork withStation(double load, ServiceRates station) {
        double[] moreLoads = Arrays.copyOf(loads, loads.length + 1);
        ServiceRates[] moreRates = Arrays.copyOf(rates, rates.length + 1);
        moreLoads[loads.length] = load;
        moreRates[rates.length] = station;
        return new Subnetwork(delay, moreLoads, moreRates);
    }

    /** The mean number inside at the present flow, were nobody to wait for another. */
    public double leastPresent() {
        double present = delay;
        for (int i = 0; i < loads.length; i++) {
            present += loads[i] / rates[i].at(1);
        }
        return present;
    }

    /** The flow with each number present from 0 on, of whom at most so many are let in. */
    double[] flows(int most, double slots) {
        int solved = (int) Math.ceil(Math.min(most, slots));
        SingleClassMva chain =
                new SingleClassMva(loads.length == 0 ? Math.max(delay, LEAST_DELAY) : delay, loads, rates, solved);
        double[] flows = new double[most + 1];
        for (int n = 1; n <= most; n++) {
            double inside = Math.min(n, slots);
            int whole = (int) Math.ceil(inside);
            flows[n] = chain.throughput(whole)
                    - (whole - inside) * (chain.throughput(whole) - chain.throughput(whole - 1));
        }
        return flows;
    }
}
