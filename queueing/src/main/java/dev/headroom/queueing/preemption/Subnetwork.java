package dev.headroom.queueing.preemption;

import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.mva.SingleClassMva;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A separable network of one class. Its demands are loads, so that a flow of 1 is the present throughput. */
public final class Subnetwork {
    public static final Subnetwork EMPTY = new Subnetwork(0, 0, List.of());

    /** Keeps the flow through an empty network finite. */
    private static final double LEAST_DELAY = 1e-12;

    private record Station(double load, ServiceRates rates, double stays) {}

    private final double delay;
    /** The sum over the delays of the seconds that one stay at each takes. */
    private final double delayInOneGo;

    private final List<Station> stations;

    private Subnetwork(double delay, double delayInOneGo, List<Station> stations) {
        this.delay = delay;
        this.delayInOneGo = delayInOneGo;
        this.stations = stations;
    }

    public Subnetwork withDelay(double load) {
        return withDelay(load, Double.POSITIVE_INFINITY);
    }

    /** @param stays per second, as {@link QueueVisits#staysAmong} counts them */
    public Subnetwork withDelay(double load, double stays) {
        return new Subnetwork(delay + load, delayInOneGo + load / stays, stations);
    }

    Subnetwork withStation(double load, ServiceRates rates) {
        return withStation(load, rates, Double.POSITIVE_INFINITY);
    }

    /**
     * @param rates from {@link ServiceRates#beside}
     * @param stays per second, as {@link QueueVisits#staysAmong} counts them
     */
    public Subnetwork withStation(double load, ServiceRates rates, double stays) {
        List<Station> more = new ArrayList<>(stations);
        more.add(new Station(load, rates, stays));
        return new Subnetwork(delay, delayInOneGo, more);
    }

    /** The mean number inside at the present flow, were nobody to wait for another. */
    public double leastPresent() {
        double present = delay;
        for (Station station : stations) {
            present += station.load / station.rates.at(1);
        }
        return present;
    }

    /** Solves it for each number present up to {@code most}, of whom at most so many are let in. */
    Solved upTo(int most, double slots) {
        return new Solved(most, slots);
    }

    final class Solved {
        private final int most;
        private final double slots;
        private final SingleClassMva chain;

        private Solved(int most, double slots) {
            this.most = most;
            this.slots = slots;
            double[] loads = new double[stations.size()];
            ServiceRates[] rates = new ServiceRates[stations.size()];
            Arrays.setAll(loads, k -> stations.get(k).load);
            Arrays.setAll(rates, k -> stations.get(k).rates);
            double pause = stations.isEmpty() ? Math.max(delay, LEAST_DELAY) : delay;
            chain = new SingleClassMva(pause, loads, rates, (int) Math.ceil(Math.min(most, slots)));
        }

        /** By the number present, from 0 on. */
        double[] flows() {
            double[] flows = new double[most + 1];
            Arrays.setAll(flows, n -> interpolated(chain::throughput, Math.min(n, slots)));
            return flows;
        }

        /** The seconds for which a request goes on between two visits to the preempted queue, waits included. */
        double secondsBetweenVisits(int present) {
            double seconds = delayInOneGo;
            for (int k = 0; k < stations.size(); k++) {
                int place = k;
                double stretch = interpolated(others -> chain.stretch(place, others), Math.min(present, slots) - 1);
                seconds += stations.get(k).load / stations.get(k).stays * stretch;
            }
            return seconds;
        }
    }

    /** What is known for whole populations, at one between them. One below 0 counts as 0. */
    static double interpolated(IntToDoubleFunction known, double population) {
        if (population <= 0) {
            return known.applyAsDouble(0);
        }
        int whole = (int) Math.ceil(population);
        double above = known.applyAsDouble(whole);
        return above - (whole - population) * (above - known.applyAsDouble(whole - 1));
    }
}
