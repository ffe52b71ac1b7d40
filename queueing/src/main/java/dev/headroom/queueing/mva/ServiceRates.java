package dev.headroom.queueing.mva;

import dev.headroom.queueing.model.Resource;
import java.util.Arrays;

/**
 * A station's service rate with n present, in seconds of demand per second. The last rate holds on.
 *
 * <p>Normalizing constants outgrow a double beyond some 700 servers, so {@link #beside} puts a long table's servers in
 * groups: a {@link #share} of each demand goes to the shorter table, which keeps the capacity, and the {@link #rest}
 * is plain delay (Buzen and Agrawal 1981, section 5.3, server aggregation).
 */
public final class ServiceRates {
    private static final int LONGEST = 100_000;
    private static final int LONGEST_UNGROUPED = 512;
    private static final double FULLEST = 1 - 1e-10;

    private final double[] table;
    private final double share;
    private final double rest;

    private ServiceRates(double[] table, double share, double rest) {
        this.table = table;
        this.share = share;
        this.rest = rest;
    }

    /** The rates with 1, 2 and so on present. */
    public static ServiceRates of(double... table) {
        int length = table.length;
        while (length > 1 && Math.abs(table[length - 2] - table[table.length - 1]) <= 1e-13 * table[length - 1]) {
            length--;
        }
        return new ServiceRates(Arrays.copyOf(table, length), 1, 0);
    }

    public static ServiceRates of(Resource queue) {
        double full = queue.servers() * Math.max(1, queue.speedup().size());
        double[] table = new double[(int) Math.min(LONGEST, Math.ceil(full))];
        Arrays.setAll(table, n -> n + 1 == table.length ? queue.peakRate() : queue.rate(n + 1));
        return of(table);
    }

    public double at(int present) {
        return table[Math.min(present, table.length) - 1];
    }

    public double peak() {
        return table[table.length - 1];
    }

    int length() {
        return table.length;
    }

    public double share() {
        return share;
    }

    double rest() {
        return rest;
    }

    ServiceRates ungrouped() {
        return share == 1 ? this : new ServiceRates(table, 1, 0);
    }

    private double between(double present) {
        int whole = (int) Math.min(present, table.length);
        return at(whole) + Math.min(1, present - whole) * (at(whole + 1) - at(whole));
    }

    /** Residence time per second of demand under an open load, in seconds of demand per second. */
    public double stretch(double load) {
        double busy = Math.min(load, FULLEST * peak());
        double mass = 0;
        double stretch = 0;
        double weight = 1;
        for (int n = 1; n < table.length; n++) {
            mass += weight;
            stretch += weight * n / table[n - 1];
            weight *= busy / table[n - 1];
            if (weight > 1e100) {
                mass /= weight;
                stretch /= weight;
                weight = 1;
            } else if (weight < 1e-200) {
                return stretch / mass;
            }
        }
        double gap = 1 - busy / peak();
        double tail = weight / gap;
        double mean = (stretch + tail * (table.length - 1 + 1 / gap) / peak()) / (mass + tail);
        return table.length == LONGEST ? Math.max(mean, 1 / table[0]) : mean;
    }

    /**
     * The rates left for at most {@code most} closed requests beside an open load, which is exact in a separable
     * network (load concealment; Lazowska et al. 1984, Algorithm 7.4, carried over to load-dependent stations).
     *
     * <p>They are ratios of successive Taylor coefficients of the station's generating function at the load. Repeated
     * synthetic division finds those with no subtraction.
     */
    public ServiceRates beside(double load, double most) {
        if (table.length > LONGEST_UNGROUPED && (load > 0 || most > LONGEST_UNGROUPED)) {
            double group = (double) table.length / LONGEST_UNGROUPED;
            double[] grouped = new double[LONGEST_UNGROUPED];
            Arrays.setAll(grouped, n -> between((n + 1) * group) / group);
            double delay = Math.max(0, 1 / table[0] - 1 / between(group));
            return new ServiceRates(of(grouped).beside(load / group, most).table, 1 / group, delay);
        }
        double[] left = Arrays.copyOf(table, (int) Math.min(table.length, Math.ceil(most)));
        if (load <= 0) {
            return of(left);
        }
        double busy = Math.min(load, FULLEST * peak());
        double gap = 1 - busy / peak();
        double[] terms = new double[table.length + 1];
        Arrays.fill(terms, 1);
        for (int n = 0; n <= left.length; n++) {
            terms[table.length] /= gap;
            for (int i = table.length - 1; i >= n; i--) {
                terms[i] += busy / table[i] * terms[i + 1];
            }
            double scale = 1 / terms[n];
            for (int i = n; i <= table.length; i++) {
                terms[i] *= scale;
            }
            if (n > 0) {
                left[n - 1] *= scale > 0 && Double.isFinite(scale) ? scale : gap;
            }
        }
        return of(left);
    }

    /**
     * The stretch for an arrival that finds a mean queue and a mean load, among at most {@code most} requests. The
     * chances of idle servers are taken to fall off as in an open station with that load.
     */
    double stretchOnArrival(double queue, double load, double most) {
        double peak = peak();
        double busy = Math.max(0, Math.min(load, peak));
        double idle = peak;
        double excess = 0;
        double weight = 1;
        for (int n = 1; n < table.length; n++) {
            if (table[n - 1] > peak || table[n] < table[n - 1] * (1 - 1e-9)) {
                return (1 + queue) / between(Math.max(1, 1 + queue));
            }
            excess += weight * n * (1 / table[n - 1] - 1 / peak);
            weight *= busy / table[n - 1];
            idle += weight * (peak - table[n - 1]);
            if (weight > 1e100) {
                excess /= weight;
                idle /= weight;
                weight = 1;
            }
        }
        double alone = 1 / table[0];
        double crowded = Math.max(1, most) / between(Math.max(1, most));
        double stretch = (1 + queue) / peak + (peak - busy) * excess / idle;
        return Math.max(Math.min(alone, crowded), Math.min(stretch, Math.max(alone, crowded)));
    }
}
