package dev.headroom.solver.project;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.SolvedLoadRange;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A range of solved loads that is kept for as long as it fits the model, since solving one takes many solves. Whether it still fits is
 * judged from the model that it stands for, so a range that nobody reads is never solved.
 *
 * @param loadRange null until it is {@link #solved}
 * @param source absent from the state of earlier releases, whose range is then drawn anew
 * @param age in windows
 */
record CachedLoadRange(
        @JsonProperty("sketch") @Nullable SolvedLoadRange loadRange,
        List<ResponseTimeBound> bounds,
        Map<String, Double> servers,
        Map<String, Double> loads,
        @Nullable Source source,
        int age) {
    private static final int OLDEST = 60;
    private static final int WINDOWS_BETWEEN_CHECKS = 4;
    private static final double SAME_TIME = 0.03;
    private static final double SAME_MIX = 0.2;
    private static final double SAME_SERVERS = 0.1;

    /** @param unit see {@link SolvedLoadRange#unit} */
    record Source(Model model, double unit, int revision) {
        static Source of(SolvedBaseline solved) {
            return new Source(
                    solved.model(),
                    SolvedLoadRange.unit(solved.model(), solved.capacity()),
                    solved.baseline().revision());
        }

        /** How far its mean response time is from a later model's, at the same share of capacity. */
        double distanceFrom(SolvedBaseline later) {
            double drawn = WorkloadIntensities.meanResponseTime(Solver.means(model.atLoad(unit / of(later).unit)));
            return Double.isFinite(drawn)
                    ? Math.abs(drawn / WorkloadIntensities.meanResponseTime(later.means()) - 1)
                    : 0;
        }
    }

    static CachedLoadRange refreshed(
            @Nullable CachedLoadRange last, SolvedBaseline solved, List<ResponseTimeBound> bounds) {
        if (last != null && last.fits(solved, bounds)) {
            return new CachedLoadRange(last.loadRange, bounds, last.servers, last.loads, last.source, last.age + 1);
        }
        return new CachedLoadRange(null, bounds, solved.servers(), solved.loads(), Source.of(solved), 0);
    }

    CachedLoadRange solved() {
        if (loadRange != null || source == null) {
            return this;
        }
        return new CachedLoadRange(
                SolvedLoadRange.of(source.model(), Solver.capacity(source.model()), bounds),
                bounds,
                servers,
                loads,
                source,
                age);
    }

    private boolean fits(SolvedBaseline solved, List<ResponseTimeBound> wanted) {
        Map<String, Double> now = solved.loads();
        if (source == null
                || age >= OLDEST
                || !bounds.equals(wanted)
                || !loads.keySet().equals(now.keySet())
                || !sameServers(servers, solved.servers())) {
            return false;
        }
        boolean refitted = source.revision() != solved.baseline().revision();
        if (age < WINDOWS_BETWEEN_CHECKS) {
            return !refitted || source.distanceFrom(solved) <= 5 * SAME_TIME;
        }
        double growth = WorkloadIntensities.total(now) / WorkloadIntensities.total(loads);
        boolean due = refitted || age % WINDOWS_BETWEEN_CHECKS == 0;
        return WorkloadIntensities.distance(now, loads, growth) <= SAME_MIX
                && (!due || source.distanceFrom(solved) <= SAME_TIME);
    }

    private static boolean sameServers(Map<String, Double> before, Map<String, Double> after) {
        return before.keySet().equals(after.keySet())
                && before.entrySet().stream()
                        .allMatch(e ->
                                Math.abs(after.getOrDefault(e.getKey(), 0.0) / e.getValue() - 1) <= SAME_SERVERS);
    }
}
