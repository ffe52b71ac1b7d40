package dev.headroom.queueing.feedback;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * How long other requests hold up one run in a {@link FeedbackQueue}, as three moments.
 *
 * <p>Each second that passes brings new runs, which are ahead of all its later visits, and whose own seconds bring more. That is a branching
 * process with a generation for each visit, and it is solved from the run's last visit backwards.
 */
public final class RunDelays {
    private final FeedbackQueue queue;
    private final double visits;

    /** By the number of the run's visits that are still to come: the work that comes ahead of them because one more second passes. */
    private final Moments[] perSecond;

    /** @param visits the mean number in the run */
    public RunDelays(FeedbackQueue queue, double visits) {
        this.queue = queue;
        this.visits = Math.min(visits, queue.places);
        perSecond = new Moments[(int) Math.ceil(this.visits)];
        Arrays.fill(perSecond, Moments.NONE);
        Moments[] met = new Moments[queue.kinds.size()];
        Arrays.fill(met, Moments.NONE);
        for (int toCome = 1; toCome < perSecond.length; toCome++) {
            for (int i = 0; i < met.length; i++) {
                RepeatedVisits kind = queue.kinds.get(i);
                double[] shares = queue.shares[i];
                met[i] = oneMore(met[i], toCome, shares[toCome - 1] / shares[0]);
                Moments run = inARow(kind, met[i], toCome);
                double rate = queue.loads[i] * shares[0] / kind.seconds();
                perSecond[toCome] = perSecond[toCome].plus(run.atRate(rate));
            }
        }
    }

    /**
     * What one request that is found at the queue adds.
     *
     * @param factor see {@link ResidualVisits#weightedBy}
     */
    public Moments behindOne(DoubleUnaryOperator factor) {
        Moments mixture = Moments.NONE;
        double total = 0;
        for (int i = 0; i < queue.kinds.size(); i++) {
            RepeatedVisits kind = queue.kinds.get(i);
            ResidualVisits rest = new ResidualVisits();
            rest.add(queue.loads[i], kind.seconds(), kind.variability());
            double load = rest.load(factor);
            if (load > 0) {
                total += load;
                mixture = behind(i, rest.weightedBy(factor)).or(mixture, load / total);
            }
        }
        return mixture;
    }

    private Moments behind(int kind, Moments rest) {
        // A run is as likely to have so many visits left as to have made them.
        double[] shares = queue.shares[kind];
        Moments following = Moments.NONE;
        double longer = 1;
        for (int count = 1; count < visits; count++) {
            longer = Math.max(0, longer - shares[count - 1]);
            following = oneMore(following, count, longer * Math.min(1, visits - count));
        }
        return lengthened(rest, visits - 1).plus(inARow(queue.kinds.get(kind), following, visits - 1));
    }

    /** The work that comes ahead of the run during its own visits, each of which takes so many seconds. */
    public Moments duringOwnVisits(double seconds) {
        Moments all = Moments.NONE;
        for (double toCome = visits - 1; toCome > 0; toCome--) {
            all = all.plus(perSecond(toCome));
        }
        return all.summed(seconds, 1);
    }

    /** A count that is cut off at one more than before, and that reaches so many with a chance. */
    private static Moments oneMore(Moments count, int many, double chance) {
        return new Moments(
                count.mean() + chance,
                count.square() + chance * (2 * many - 1),
                count.cube() + chance * (3.0 * many * (many - 1) + 1));
    }

    /** A number of visits, one in each of the next generations. */
    private Moments inARow(RepeatedVisits kind, Moments count, double toCome) {
        if (!(count.mean() > 0)) {
            return Moments.NONE;
        }
        double middle = (count.square() / count.mean() + 1) / 2;
        return lengthened(kind.service(), Math.max(0, toCome - middle)).summed(count);
    }

    private Moments lengthened(Moments time, double toCome) {
        return perSecond(toCome).plus(Moments.constant(1)).summed(time);
    }

    private Moments perSecond(double toCome) {
        int whole = (int) toCome;
        double part = toCome - whole;
        return part > 0
                ? perSecond[whole].summed(1 - part, 1).plus(perSecond[whole + 1].summed(part, 1))
                : perSecond[whole];
    }
}
