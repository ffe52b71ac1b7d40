package dev.headroom.builder.policy;

/**
 * The thresholds by which the builder decides, each with its reason. What is fitted to recordings is in
 * {@link SaturationPrior}. Bounds that only keep arithmetic finite stand beside that arithmetic.
 */
public final class Thresholds {
    // What is kept.

    /** Enough for a regression on twenty workloads, in a snapshot of tens of kilobytes. */
    public static final int WINDOWS_KEPT = 400;
    /** Kept whatever their load, so that a change can be dated. */
    public static final int RECENT_WINDOWS_KEPT = 120;
    /** Older windows are thinned evenly over this many bands of load. */
    public static final int LOAD_BANDS = 8;
    /** The heaviest windows tell most about capacity, so these are never thinned. */
    public static final int PEAK_WINDOWS_KEPT = 12;
    /** Fifteen days hold two weekly peaks. */
    public static final long EVIDENCE_EXPIRY_MILLIS = 15 * 86_400_000L;
    /** More demands than this cannot be told apart in the windows that are kept. */
    public static final int MOST_WORKLOADS = 20;
    /** Bounds the state under labels that explode. */
    public static final int MOST_ROUTES = 1000;
    /** Shares of routes and of replicas are averaged over about twenty windows. */
    public static final double SHARE_SMOOTHING = 0.05;
    /** A route takes another's place only by this factor, so that near ties do not churn the model. */
    public static final double ROUTE_LEAD = 2;
    /** A route below this share can go unmeasured without spoiling a window. */
    public static final double NEGLIGIBLE_ROUTE = 0.01;

    // When to fit.

    /** Fewer give no estimate of the noise. */
    public static final int WINDOWS_FOR_BASELINE = 10;
    /** A fifth is held out, and the rest must still give a baseline. */
    public static final int WINDOWS_FOR_VALIDATION = 16;
    /** Fewer say nothing of a resource or a replica. */
    public static final int WINDOWS_FOR_RESOURCE = 5;
    /** A tenth more evidence moves an estimate by a third of its error, which is worth a refit. */
    public static final double MORE_EVIDENCE = 0.1;
    /** From this many windows on, the regression's error is a small part of the doubt about capacity. */
    public static final int AMPLE_WINDOWS = 100;
    /** Then it takes this much more evidence to move an answer. */
    public static final double MUCH_MORE_EVIDENCE = 0.5;
    /** A load this far outside those seen shortens the extrapolation noticeably. */
    public static final double NEW_LOAD = 1.08;
    /** One window may be a glitch; this many are an event. */
    public static final int WINDOWS_FOR_EVENT = 3;

    // The system's parts and its load.

    /** Each window back counts this much of the one after it: a new mix is nine tenths in after five windows. */
    public static final double LOAD_FADING = 0.63;
    /** Older windows would have a weight of under a hundredth. */
    public static final int WINDOWS_FOR_CURRENT_LOAD = 10;
    /** A stated think time is overruled only by more than the error of counting users. */
    public static final double UNEXPLAINED_CYCLE = 0.2;
    /** Few devices overlap more operations, and few processes have more threads. */
    public static final int MOST_LEARNED_SERVERS = 256;
    /** Three windows each at light, middling and heavy load. */
    public static final int WINDOWS_FOR_SERVER_COUNT = 9;
    /** In standard errors. The busiest of many even replicas lies two above the mean by chance. */
    public static final double IMBALANCE_PROOF = 3;
    /** A replica with less than this multiple of an even share shows nothing that the whole service does not. */
    public static final double HOT_REPLICA = 1.25;
    /** The period of Linux's CPU quota, which Kubernetes and Docker leave as it is. */
    public static final double QUOTA_PERIOD_SECONDS = 0.1;
    /** Fewer calls a request are the noise of counting across window edges. */
    public static final double FEWEST_CALLS = 0.005;

    // Which windows are left out.

    /** Busy time is counted in ticks and read at slightly different moments, so a full resource reads this much. */
    public static final double FULL = 0.97;
    /** Here, overload explains any excess of busy time, and a queue any slowness. */
    public static final double NEARLY_FULL = 0.9;
    /** Where more than this share of the requests fail, the use of resources is not that of the ones served. */
    public static final double OUTAGE = 0.2;
    /** A rise of the failing share by this much is no chance, and at the top of the load it is shedding. */
    public static final double REFUSING = 0.02;
    /** A counter may fall now and then. In more than this share of the windows, several processes own it. */
    public static final double OFTEN_FALLING = 0.1;
    /** Steady windows of like load rarely differ by this factor in response time. */
    public static final double SLOW_WINDOW = 2;
    /** A window this many times slower than three others as heavy is an incident, however many are like it. */
    public static final double STALLED_WINDOW = 5;
    /** Loads within this factor count as alike. */
    public static final double LIKE_LOAD = 1.2;
    /** One server is this many times slower than at rest only within an eighth of its capacity. */
    public static final double SATURATED_SLOWNESS = 8;
    /** Throughput that stays within this share of its top, under a long queue, has stopped. */
    public static final double PLATEAU = 0.1;
    /** A resource that is full at under half of the load that its demands predict was taken by something else. */
    public static final double MOST_DEMAND_RISE = 2;
    /** Normal noise stays within this many deviations, so such windows count in full. */
    public static final double OUTLIER_FROM = 3;
    /** Normal noise never reaches this many, so such windows do not count. */
    public static final double OUTLIER_REJECTED = 5;

    // Demands.

    /** The relative noise of busy time, until there are windows enough to measure it. */
    public static final double USUAL_BUSY_NOISE = 0.05;
    /** The contention for a path is deduced by an approximation that errs by about this much. */
    public static final double PATH_DEDUCTION_ERROR = 0.2;
    /** Demands are seen to double and more between idle and full, so their slope has a wide prior. */
    public static final double OVERHEAD_DEVIATION = 1.5;
    /** Waking a core and refilling its caches takes a millisecond or two, which matters little beyond this. */
    public static final double SHORT_DEMAND_SECONDS = 0.01;
    /** A slope of this size cannot be proven, and puts a demand off by as much times the utilization. */
    public static final double UNPROVEN_OVERHEAD = 0.05;
    /** The prior chance that a long demand changes with load. It makes the data show it by about three deviations. */
    public static final double CHANCE_OF_OVERHEAD = 0.1;
    /** In standard errors, for a background load where another term could stand for it. */
    public static final double BACKGROUND_PROOF = 4;
    /** A slot is held a little before and after a request is timed, but not for this multiple of its time. */
    public static final double MOST_HELD_PER_RESPONSE = 2;
    /** Only processors this near to the busiest can decide the capacity, so only theirs is worth a curve. */
    public static final double NEAR_BUSIEST = 0.5;
    /** Bounds the cost of a refit where many processors are about as busy. */
    public static final int MOST_CURVES = 3;

    // Response times.

    /** Closer to saturation, a mean response time says more of how long the load lasted than of the system. */
    public static final double STEADY_UTILIZATION = 0.92;
    /** Enough to show a bend. Each costs a solution of the model. */
    public static final int LOAD_LEVELS = 12;
    /** Fewer give no estimate of a level's scatter. */
    public static final int WINDOWS_PER_LEVEL = 4;
    /** Windows whose utilizations vary less than this are one load already. */
    public static final double SAME_UTILIZATION = 0.012;
    /** No model is right to better than this, however many requests were timed. */
    public static final double LEAST_RESPONSE_ERROR = 0.01;
    /** The relative scatter of response times between windows, where they are too few to measure it. */
    public static final double USUAL_RESPONSE_SCATTER = 0.08;
    /** A few users meet other costs than many, so a level is this much less sure for each factor e below the most. */
    public static final double FEWER_USERS_ERROR = 0.1;
    /** Some wait is always left, so that a full resource still means unbounded times. */
    public static final double LEAST_FELT_QUEUEING = 0.02;
    /** More waiting than this multiple of the theoretical one is not put down to bursts. */
    public static final double MOST_FELT_QUEUEING = 3;
    /** Constant service halves the theoretical wait, and mild bursts add as much. */
    public static final double FELT_QUEUEING_DEVIATION = 0.5;
    /** The chi-square, three deviations, that a hidden queue must explain beyond what bursts could. */
    public static final double HIDDEN_QUEUE_PROOF = 9;
    /** The chi-square that pays for one more term by Akaike's criterion. */
    public static final double HIDDEN_QUEUE_SUSPICION = 2;
    /** A wait below this share of a response time is within the model's own error. */
    public static final double HIDDEN_QUEUE_WAIT = 0.1;
    /** A level's error includes the spread of its loads, which the fit follows, so it may be this much too large. */
    public static final double LEAST_DISPERSION = 0.5;
    /** With fewer levels none can be left out, and twice the proof is asked instead. */
    public static final int LEVELS_TO_SPARE_ONE = 6;
    /** A delay is exponential unless another shape does better by more than a histogram's own error. */
    public static final double TAIL_IMPROVEMENT = 0.05;
    /** Response times have turned upward once they are this multiple of those at rest. */
    public static final double KNEE = 3;

    // What light load hides.

    /** Two hardware threads do about 1.25 times the work of one, so each takes this much longer beside the other. */
    public static final double HARDWARE_THREAD_SLOWDOWN = 1.6;
    /** With more of the periods throttled, waiting for a core says more of the quota than of the neighbours. */
    public static final double NOTICEABLE_THROTTLING = 0.01;
    /** Nine in ten services whose cores no metric counts are taken to have at most this many. */
    public static final double MOST_UNCOUNTED_CORES = 8;
    /** Above this share of plain delay, a service holds four threads for each core that it uses. */
    public static final double MOSTLY_WAITING = 0.75;
    /** The standard error of a pool's or device's demand, per unit of utilization never seen. */
    public static final double UNSEEN_HOLDING_ERROR = 0.08;
    /** A lock doubles response times at half of its capacity, so from here on one that matters would have shown. */
    public static final double LIMITS_SHOW_FROM = 0.4;
    /** Below that load, the low end of capacity falls with this power of it: by half at a tenth of the load. */
    public static final double UNSEEN_LIMIT = 0.3;
    /** The standard error of an inferred limit that comes from not knowing what kind of queue it is. */
    public static final double HIDDEN_SHAPE_ERROR = 0.1;
    /** Numbers of users must differ by this factor for the growth between them to stand out from the noise. */
    public static final double DISTINCT_USERS = 1.5;
    /** Growth that keeps this share of its power from one step to the next shows no knee. At a knee it halves. */
    public static final double UNBROKEN_GROWTH = 0.8;
    /** A machine's speed moves by this much between one saturation and the next. */
    public static final double SATURATION_NOISE = 0.04;

    // Validation.

    /** The heaviest fifth is the least that still tests an extrapolation on a few minutes of windows. */
    public static final double HELD_OUT_SHARE = 0.2;
    /** Held-out windows must be this much heavier than the rest, counting noise aside, to test anything. */
    public static final double LEAST_REACH = 1.12;
    /** Beyond this standard error of capacity, a resource's use barely follows the requests. */
    public static final double MOST_CAPACITY_ERROR = 0.12;
    /** Counters read at different moments, and rounding, break an operational law by this factor. */
    public static final double LAW_SLACK = 1.25;
    /** Work beside or after the answer can exceed the response time, but not by this factor. */
    public static final double MOST_WORK_PER_RESPONSE = 50;

    // Drift.

    /** Windows searched for the start of a shift: the longest that one stays pending, and some before it. */
    public static final int DRIFT_LOOKBACK = 48;
    /** In standard errors. High, since every resource is tested after every window. */
    public static final double DRIFT_PROOF = 4.5;
    /** A shift below this share of the busy time is left to the next refit. */
    public static final double DRIFT_BUSY_SHARE = 0.06;
    /** The least change of utilization that anyone would act on. */
    public static final double DRIFT_UTILIZATION = 0.01;
    /** With fewer degrees of freedom, the noise that a shift is judged against is unknown. */
    public static final double DRIFT_FREEDOM = 5;
    /** A shift of this many windows is passed on as a pending loss, so that an alert need not wait for the baseline to change. */
    public static final int WINDOWS_FOR_PENDING_LOSS = 5;
    /** A release shows at once, and should be named before its rollout ends. */
    public static final int WINDOWS_FOR_LARGE_DRIFT = 10;
    /** Noisy neighbours and incidents cause small changes, and most are gone within this many windows. */
    public static final int WINDOWS_FOR_SMALL_DRIFT = 30;
    /** A neighbour does not change a demand by this share. */
    public static final double LARGE_DRIFT = 0.7;
    /** Short windows must add up to this, since a neighbour can slow everything for a moment. */
    public static final double DRIFT_SECONDS = 60;
    /** A smaller change of demand is not worth an alert. */
    public static final double REPORTED_DRIFT = 0.15;
    /** The model's own error in response times, when they are asked which workload changed. */
    public static final double DRIFT_RESPONSE_ERROR = 0.1;
    /** This share of an error that all response times have in common is put down to the model. */
    public static final double COMMON_RESPONSE_ERROR = 0.5;
    /** Other work has ended once less than this share of it is left, which the noise of a window may hide. */
    public static final double OTHER_WORK_LEFT = 0.4;
    /** Other work may take up half of the evidence. Beyond that, too little would be left of the system without it. */
    public static final int WINDOWS_OF_OTHER_WORK = WINDOWS_KEPT / 2;
    /** Jobs recur daily or more often, so work that outlasts a day is no job. */
    public static final long LONGEST_OTHER_WORK_MILLIS = 86_400_000L;
    /** A shared machine's speed wanders by a third, so only a larger step makes earlier windows stale. */
    public static final double LASTING_STEP = 1.5;

    private Thresholds() {}
}
