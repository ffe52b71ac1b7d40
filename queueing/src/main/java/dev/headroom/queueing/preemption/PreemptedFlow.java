package dev.headroom.queueing.preemption;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * A queue under an {@link UrgentLoad}, or a pool whose holders use that queue, as a flow equivalent for each phase.
 *
 * <p>A separable network can only give the queue its mean rates, as if urgent work came evenly. This class finds what
 * that leaves out. Requests pile up during a stall and drain afterwards, and a pool whose holders are all held up at
 * the queue does none of its other work either.
 */
public final class PreemptedFlow {
    /** An open queue with more levels is solved for batches of requests. */
    private static final int MOST_OPEN_LEVELS = 64;
    /** Levels whose flow is within this share of the largest are solved as one. */
    private static final double LEVELLED_OFF = 1e-6;
    /** Nearer to capacity, an open stall wait is in inverse proportion to the spare capacity. */
    private static final double LEAST_SPARE = 1e-4;
    /** A delay barely slows users who saturate a queue. Counting at least this share of it keeps it well defined. */
    private static final double LEAST_EFFECT = 1e-3;

    /** Visits with less load wait no differently, and their wait would be lost in rounding. */
    private static final double LEAST_UTILIZATION = 1e-6;

    private static final double MOST_PER_HOLDER = 100;
    private final UrgentLoad urgent;
    private final int most;
    // By the number present: the flow in each phase, its mean over the phases, and the flow under the mean rates.
    private final double[][] byPhase;
    private final double[] mean;
    private final double[] even;

    /**
     * @param load the seconds of demand per second at the queue
     * @param elsewhere what else is done inside the pool
     * @param slots of the pool; infinite without one
     * @param most the largest number present that is to be solved
     */
    public PreemptedFlow(UrgentLoad urgent, double load, Subnetwork elsewhere, double slots, int most) {
        this.urgent = urgent;
        this.most = most;
        even = elsewhere
                .withStation(load, ServiceRates.of(urgent.meanRatesLeft()).beside(0, most + 1))
                .upTo(most, slots)
                .flows();
        byPhase = new double[most + 1][urgent.phases()];
        IntFunction<Subnetwork.Solved> inPhase = phase -> elsewhere
                .withStation(load, urgent.leftIn(phase).beside(0, most + 1))
                .upTo(most, slots);
        Subnetwork.Solved undisturbed = inPhase.apply(0);
        for (int phase = 0; urgent.free[phase] > 0; phase++) {
            double[] flows = (phase == 0 ? undisturbed : inPhase.apply(phase)).flows();
            for (int n = 1; n <= most; n++) {
                byPhase[n][phase] = flows[n];
            }
        }
        mean = new double[most + 1];
        for (int n = 1; n <= most; n++) {
            // Holders go on elsewhere until they next need the queue.
            double lost = urgent.lostBeside(undisturbed.secondsBetweenVisits(n));
            double frozen = PhaseMatrices.dot(urgent.chance, byPhase[n]);
            mean[n] = lost * frozen + (1 - lost) * even[n];
            PhaseMatrices.addTo(byPhase[n], mean[n] / frozen - 1, byPhase[n]);
        }
    }

    /** What stalls add for open visits of a mean demand, which hold nothing and take a share of the queue. */
    public static StallWait atQueue(UrgentLoad urgent, Resource queue, double utilization, double visit) {
        double load = Math.max(LEAST_UTILIZATION, utilization) * queue.peakRate();
        int most = (int) Math.ceil(queue.servers()) + 1;
        return new PreemptedFlow(urgent, load, Subnetwork.EMPTY, Double.POSITIVE_INFINITY, most)
                .ofArrivals(load / visit);
    }

    /**
     * A pool whose holders bring a load to the queue. The load that their priority brings
     * from outside the pool piles up and drains with theirs, so it counts as inside, with slots of its own.
     */
    public static PreemptedFlow ofPool(
            UrgentLoad urgent, double held, double outside, Subnetwork elsewhere, double slots, int most) {
        double more = presentPerHolder(held, outside, elsewhere);
        return new PreemptedFlow(urgent, held + outside, elsewhere, slots * more, most);
    }

    /** The requests that count as inside a pool, for each that holds it. It is bounded, since holders may have no traffic. */
    public static double presentPerHolder(double held, double outside, Subnetwork elsewhere) {
        return Math.min(MOST_PER_HOLDER, 1 + outside / (held + elsewhere.leastPresent()));
    }

    /**
     * The share of a backlog that shares the queue once a stall is over, while the rest wait their turn outside a pool. The number that a request
     * finds before it is taken to be geometric, with the given mean.
     */
    public static double admitted(double backlog, double slots) {
        return 1 - Math.pow(backlog / (1 + backlog), Math.max(0, slots - 1));
    }

    /** The flow with the largest number present, as a multiple of the present flow. */
    public double limit() {
        return mean[most];
    }

    /** The same if urgent work came evenly. */
    public double evenLimit() {
        return even[most];
    }

    /**
     * What stalls add for Poisson arrivals at a rate, to a time that already allows for the capacity that they cost. That
     * capacity is known to be {@code limit} times the rate.
     */
    public StallWait ofArrivals(double rate, double limit) {
        double spare = Math.max(LEAST_SPARE, limit - 1);
        StallWait wait = ofArrivals(rate, spare, spare);
        return wait.withMean(wait.mean() * spare / Math.max(1e-12, limit - 1));
    }

    /** The same, for a time under even urgent work. The wait is long but finite where stalls overload a pool. */
    public StallWait ofArrivals(double rate) {
        return ofArrivals(rate, Math.max(LEAST_SPARE, limit() - 1), Math.max(LEAST_SPARE, evenLimit() - 1));
    }

    private StallWait ofArrivals(double rate, double spare, double evenSpare) {
        int top = levelledOffAt();
        int levels = Math.min(top, MOST_OPEN_LEVELS);
        double batches = rate * levels / top;
        double[][] service = new double[levels + 1][urgent.phases()];
        double[] steady = new double[levels + 1];
        for (int level = 1; level <= levels; level++) {
            int n = level * top / levels;
            PhaseMatrices.addTo(service[level], batches * (1 + spare) / mean[top], byPhase[n]);
            steady[level] = batches * (1 + evenSpare) / even[top] * even[n];
        }
        Moments evenStay = ModulatedQueue.steady(steady).stay(batches);
        Moments stay = new ModulatedQueue(urgent, service).stay(batches);
        return StallWait.of(
                stay,
                new TimeDistribution.Part(1, stay),
                evenStay,
                betweenStalls(service, evenStay.mean()).stay(batches));
    }

    /** The number present beyond which the flow no longer grows. Batches wait longer than single requests, so they are best avoided. */
    private int levelledOffAt() {
        int top = most;
        while (top > 1
                && even[top - 1] > (1 - LEVELLED_OFF) * even[most]
                && byPhase[top - 1][0] > (1 - LEVELLED_OFF) * byPhase[most][0]) {
            top--;
        }
        return top;
    }

    /**
     * What stalls add to each visit of users. It is the delay that slows them just as much where urgent work comes evenly.
     *
     * @param rate the present visits per second
     * @param users no more than the largest number present
     * @param away what users do between their visits
     */
    public StallWait ofUsers(double rate, double users, Subnetwork away) {
        double[][] service = new double[most + 1][urgent.phases()];
        double[] evenService = new double[most + 1];
        for (int n = 1; n <= most; n++) {
            PhaseMatrices.addTo(service[n], rate, byPhase[n]);
        }
        PhaseMatrices.addTo(evenService, rate, even);
        ModulatedQueue stalled = new ModulatedQueue(urgent, service);
        ModulatedQueue steady = ModulatedQueue.steady(evenService);
        double[] arrivals = arrivals(rate, users, away);
        double cycle = users / stalled.throughput(arrivals);
        UnivariateFunction excess =
                share -> users / steady.throughput(arrivals(rate, users, away.withDelay(rate * share * cycle))) / cycle
                        + LEAST_EFFECT * share
                        - 1;
        if (!(excess.value(0) < 0 && excess.value(1) > 0)) {
            return StallWait.NONE;
        }
        double delay = cycle * new BrentSolver(1e-13, 1e-14).solve(1000, excess, 0, 1);
        double[] delayed = arrivals(rate, users, away.withDelay(rate * delay));
        Moments evenStay = steady.stay(delayed);
        StallWait wait = StallWait.of(
                stalled.stay(arrivals),
                stalled.stayWithin(arrivals, urgent.phases() - 2),
                evenStay,
                betweenStalls(service, evenStay.mean()).stay(delayed));
        return delay > wait.mean() ? wait.uncounted(delay - wait.mean()) : wait.withMean(delay);
    }

    /** The queue with the mean rates of the phases that are no stall. Stalls that are short beside a stay count as even work. */
    private ModulatedQueue betweenStalls(double[][] service, double stay) {
        double running = 1 - urgent.stalled() * urgent.lostBeside(stay);
        double[] rates = new double[service.length];
        Arrays.setAll(rates, n -> PhaseMatrices.dot(urgent.chance, service[n]) / running);
        return ModulatedQueue.steady(rates);
    }

    private double[] arrivals(double rate, double users, Subnetwork away) {
        double[] flows = away.upTo(most, most).flows();
        double[] arrivals = new double[most + 1];
        Arrays.setAll(arrivals, present -> rate * Subnetwork.interpolated(n -> flows[n], users - present));
        return arrivals;
    }
}
