package dev.headroom.queueing.laws;

/**
 * What counts and busy times imply, with no assumption beyond flow balance (Lazowska et al. 1984, chapter 3). Times
 * are seconds, and throughputs are per second.
 */
public final class OperationalLaws {
    private OperationalLaws() {}

    /** The utilization law, per server. */
    public static double utilization(double throughput, double demand, double servers) {
        return throughput * demand / servers;
    }

    /** The utilization law, solved for the demand. */
    public static double demand(double utilization, double servers, double throughput) {
        return utilization * servers / throughput;
    }

    /** Little's law. */
    public static double population(double throughput, double residence) {
        return throughput * residence;
    }

    /** The response time law. */
    public static double responseTime(double users, double throughput, double thinkTime) {
        return users / throughput - thinkTime;
    }

    /** The forced flow law. */
    public static double visits(double resourceThroughput, double throughput) {
        return resourceThroughput / throughput;
    }
}
