package dev.headroom.builder.numerics;

/** The M/M/m queue, between whole numbers of servers by interpolation. */
public final class Erlang {
    /** Stands in for any higher utilization, so that a noisy window near saturation stays finite. */
    private static final double FULLEST = 0.999;

    private Erlang() {}

    /** The mean wait, in service times. */
    public static double waiting(double servers, double utilization) {
        double u = Statistics.clamp(utilization, 0, FULLEST);
        int whole = (int) Math.max(1, servers);
        double part = Math.max(0, servers - whole);
        return (1 - part) * waitingAt(whole, u) + (part == 0 ? 0 : part * waitingAt(whole + 1, u));
    }

    /** The mean number waiting when the given number of servers is busy. */
    public static double queue(double servers, double busy) {
        return busy * waiting(servers, busy / servers);
    }

    /** The busy servers at which the given mean number is present. */
    public static double busyAt(double servers, double present) {
        double low = 0;
        double high = Math.min(present, servers);
        for (int step = 0; step < 24; step++) {
            double middle = (low + high) / 2;
            if (middle + queue(servers, middle) > present) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return (low + high) / 2;
    }

    private static double waitingAt(int servers, double utilization) {
        double offered = servers * utilization;
        if (servers - offered > 8 * Math.sqrt(servers)) {
            return 0;
        }
        // Terms far below the offered load have no say in Erlang's recursion, so large pools start near it.
        double blocked = 1;
        for (int n = (int) Math.max(1, offered - 10 * Math.sqrt(offered)); n <= servers && n > 0; n++) {
            blocked = offered * blocked / (n + offered * blocked);
        }
        return blocked / (1 - utilization * (1 - blocked)) / (servers - offered);
    }
}
