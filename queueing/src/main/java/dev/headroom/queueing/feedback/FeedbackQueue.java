package dev.headroom.queueing.feedback;

import java.util.List;

/**
 * One server that serves Poisson arrivals in order. A request that is back before the line has turned over rejoins it at once, and any other
 * comes back as a newcomer. The visits from a newcomer's on are a run.
 */
public final class FeedbackQueue {
    /** Visits further into a run count as the last of so many. */
    private static final int LONGEST_RUN = 1000;

    // Beyond these utilizations the waits keep their proportions, which rounding would spoil.
    private static final double IDLEST = 1e-9;
    private static final double FULLEST = 0.999;

    /** The exponent in {@link #validity}. It fits the simulator best over closed models, from one user to hundreds. */
    private static final double DEPLETION = 4;

    final List<RepeatedVisits> kinds;
    final double utilization;

    /** The places that a run can have. */
    final int places;

    /** By kind and by place in a run, from 0: the share of the kind's visits that have that place. */
    final double[][] shares;

    /** By kind. */
    final double[] loads;

    /** The mean of what is left of the visit under way. */
    final double rest;

    /** The seconds in which the line turns over. The longest visits decide it, and how many more of them their request has to make. */
    private final double turnover;

    /** The kinds' loads give their proportions only, and some kind must have one. */
    public FeedbackQueue(List<RepeatedVisits> kinds, double utilization) {
        this.kinds = List.copyOf(kinds);
        double offered = 0;
        double rests = 0;
        double lingering = 0;
        double longest = 1;
        for (RepeatedVisits kind : kinds) {
            offered += kind.load();
            rests += kind.load() * kind.rest();
            lingering += kind.load() * kind.service().cube() / kind.seconds() / 6 * (1 + kind.count()) / 2;
            longest = Math.max(longest, kind.count());
        }
        this.utilization = Math.max(IDLEST, Math.min(FULLEST, utilization));
        rest = rests / offered;
        turnover = lingering / rests / (1 - this.utilization);
        places = (int) Math.min(LONGEST_RUN, Math.ceil(longest));
        loads = new double[kinds.size()];
        shares = new double[kinds.size()][];
        for (int i = 0; i < loads.length; i++) {
            loads[i] = kinds.get(i).load() / offered * this.utilization;
            shares[i] = sharesOf(kinds.get(i));
        }
    }

    /** Whether any kind comes back. */
    public static boolean hasReturns(List<RepeatedVisits> kinds) {
        return kinds.stream().anyMatch(kind -> kind.count() > 1);
    }

    /**
     * How far this solution holds for a limited number of users or holders, from 0 to 1, given the share of them who are at the queue. Those
     * cannot arrive.
     */
    public static double validity(double present) {
        return Math.pow(Math.max(0, 1 - present), DEPLETION);
    }

    /** By kind, the mean wait as a multiple of that under processor sharing. */
    public double[] waitFactors() {
        double[] factors = new MeanRunWaits(this).byKind();
        for (int i = 0; i < factors.length; i++) {
            factors[i] /= meanFound() * kinds.get(i).seconds();
        }
        return factors;
    }

    /** The mean number of requests that a newcomer finds. */
    public double meanFound() {
        return utilization / (1 - utilization);
    }

    /** The mean number of runs in which a request makes its visits. */
    public double runs(RepeatedVisits visits) {
        return 1 + (1 - rejoining(visits)) * (visits.count() - 1);
    }

    private double rejoining(RepeatedVisits visits) {
        return 1 / (1 + visits.gap() / turnover);
    }

    private double[] sharesOf(RepeatedVisits kind) {
        double[] byPlace = new double[places];
        double rejoining = rejoining(kind);
        double unbroken = 1;
        double left = 1;
        for (int place = 0; place < places - 1 && place < kind.count(); place++) {
            double later = kind.count() - place - 1;
            byPlace[place] = unbroken * (1 + (later < 0 ? later : (1 - rejoining) * later)) / kind.count();
            unbroken *= rejoining;
            left -= byPlace[place];
        }
        byPlace[places - 1] = kind.count() > places - 1 ? Math.max(0, left) : 0;
        return byPlace;
    }
}
