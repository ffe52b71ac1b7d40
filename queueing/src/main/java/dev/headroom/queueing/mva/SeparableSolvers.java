package dev.headroom.queueing.mva;

import dev.headroom.queueing.solution.Method;
import java.util.Arrays;

/** The solvers of separable networks, which every analytic method is built around. */
public enum SeparableSolvers {
    EXACT(Method.EXACT_MVA),
    LINEARIZER(Method.LINEARIZER),
    SCHWEITZER(Method.SCHWEITZER);

    /** The most that a solution may hold in memory: about 100 MB. */
    static final double MOST_DOUBLES = 1.2e7;

    /** Linearizer is always affordable at this cost. */
    private static final double SMALL = 1e6;

    private final Method method;

    SeparableSolvers(Method method) {
        this.method = method;
    }

    public Method method() {
        return method;
    }

    public ClosedNetwork.Means solve(ClosedNetwork network) {
        return switch (this) {
            case EXACT -> ExactMva.solve(network);
            case LINEARIZER -> ApproximateMva.linearizer(network);
            case SCHWEITZER -> ApproximateMva.schweitzer(network);
        };
    }

    /**
     * Rough nanoseconds for one solution; infinite if it would not fit in memory.
     *
     * @param servers by station, the number present beyond which its rate no longer changes
     */
    public double cost(double[] users, double[] servers) {
        double everyone = Arrays.stream(users).sum() + 1;
        double[] lengths = Arrays.stream(servers)
                .map(s -> Math.min(Math.min(Math.ceil(s), everyone), 512))
                .toArray();
        double sweep = users.length * (Arrays.stream(lengths).sum() + 4);
        return switch (this) {
            case EXACT -> ExactMva.cost(users, lengths);
            case LINEARIZER ->
                4.0 * users.length * users.length * servers.length > MOST_DOUBLES
                        ? Double.POSITIVE_INFINITY
                        : 300 * sweep * (users.length + 1);
            case SCHWEITZER -> 300 * sweep;
        };
    }

    /** Exact if that fits a budget in nanoseconds or costs little more than the rest; Schweitzer only for huge networks. */
    public static SeparableSolvers affordable(double budget, double[] users, double[] servers) {
        double linearizer = LINEARIZER.cost(users, servers);
        SeparableSolvers approximate = linearizer <= Math.max(SMALL, 200 * budget) ? LINEARIZER : SCHWEITZER;
        return EXACT.cost(users, servers)
                        <= Math.max(budget, (users.length == 1 ? 10 : 0.5) * approximate.cost(users, servers))
                ? EXACT
                : approximate;
    }
}
