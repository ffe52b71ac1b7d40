package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How heavy and how slow each window was, by the requests alone. No fit has a say in either. */
public final class TrafficMeasures {
    /** A mean of fewer requests says nothing of a window. */
    private static final int FEWEST_TIMED = 10;

    private TrafficMeasures() {}

    /** In no particular unit: the users where their number varies, or else the requests, weighed by their usual time. */
    public static double[] heaviness(SystemStructure structure, WindowHistory history) {
        double[] users = users(structure, history);
        if (users != null) {
            return users;
        }
        double[] cost = usualTimes(structure, history);
        double usual = Statistics.mean(cost);
        Arrays.setAll(cost, c -> cost[c] > 0 ? cost[c] : usual > 0 ? usual : 1);
        return Arrays.stream(history.throughputs(structure.workloads()))
                .mapToDouble(throughput -> Statistics.dot(cost, throughput))
                .toArray();
    }

    /** Null unless every workload is closed and the number of users varies. */
    public static double @Nullable [] users(SystemStructure structure, WindowHistory history) {
        double[] users = intensity(structure, history);
        return allClosed(structure, history)
                        && Statistics.quantile(users, 1) > Thresholds.NEW_LOAD * Statistics.quantile(users, 0)
                ? users
                : null;
    }

    /** The users where every workload has them, or else the requests per second. */
    public static double[] intensity(SystemStructure structure, WindowHistory history) {
        if (!allClosed(structure, history)) {
            return throughput(structure, history);
        }
        double[] all = new double[history.size()];
        for (String name : structure.workloads()) {
            double[] users = history.get(Measure.USERS.of(name));
            Arrays.setAll(all, i -> all[i] + Statistics.orZero(users[i]));
        }
        return all;
    }

    private static boolean allClosed(SystemStructure structure, WindowHistory history) {
        return structure.workloads().stream().allMatch(name -> history.count(Measure.USERS.of(name)) > 0);
    }

    public static boolean anyClosed(SystemStructure structure, WindowHistory history) {
        return structure.workloads().stream().anyMatch(name -> history.count(Measure.USERS.of(name)) > 0);
    }

    /** By window, whether clearly more of the requests failed than usually do. */
    public static boolean[] refusing(WindowHistory history) {
        double[] shares = Arrays.stream(history.get(Measure.FAILING_SHARE.of("")))
                .map(Statistics::orZero)
                .toArray();
        double usual = Statistics.median(shares);
        boolean[] refusing = new boolean[shares.length];
        for (int i = 0; i < shares.length; i++) {
            refusing[i] = shares[i] > 2 * usual + Thresholds.REFUSING;
        }
        return refusing;
    }

    /** The requests in progress, by Little's law; NaN unless every workload with traffic is timed. */
    public static double[] inProgress(SystemStructure structure, WindowHistory history) {
        double[] present = new double[history.size()];
        for (String name : structure.workloads()) {
            double[] rate = history.get(Measure.THROUGHPUT.of(name));
            double[] time = history.get(Measure.RESPONSE_TIME.of(name));
            Arrays.setAll(present, i -> present[i] + (rate[i] > 0 ? rate[i] * time[i] : 0));
        }
        return present;
    }

    /** Requests per second, over all workloads. */
    public static double[] throughput(SystemStructure structure, WindowHistory history) {
        return Arrays.stream(history.throughputs(structure.workloads()))
                .mapToDouble(Statistics::sum)
                .toArray();
    }

    /** Each window's response times as a multiple of the usual ones; NaN where too few requests were timed to say. */
    public static double[] slowness(SystemStructure structure, WindowHistory history) {
        double[] usual = usualTimes(structure, history);
        double[] spent = new double[history.size()];
        double[] expected = new double[spent.length];
        double[] requests = new double[spent.length];
        for (int c = 0; c < usual.length; c++) {
            double[] times =
                    history.get(Measure.RESPONSE_TIME.of(structure.workloads().get(c)));
            double[] rate =
                    history.get(Measure.THROUGHPUT.of(structure.workloads().get(c)));
            for (int i = 0; i < spent.length; i++) {
                if (times[i] * rate[i] > 0) {
                    spent[i] += rate[i] * times[i];
                    expected[i] += rate[i] * usual[c];
                    requests[i] += rate[i] * history.seconds()[i];
                }
            }
        }
        Arrays.setAll(spent, i -> requests[i] < FEWEST_TIMED ? Double.NaN : spent[i] / expected[i]);
        return spent;
    }

    /** Each workload's response time at light load. Incidents only slow things, so the quicker windows set it. */
    public static double[] usualTimes(SystemStructure structure, WindowHistory history) {
        return structure.workloads().stream()
                .mapToDouble(name -> Statistics.quantile(history.get(Measure.RESPONSE_TIME.of(name)), 0.3))
                .toArray();
    }
}
