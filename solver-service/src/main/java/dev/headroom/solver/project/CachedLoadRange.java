package dev.headroom.solver.project;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.SolvedLoadRange;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A range of solved loads that is kept for as long as it fits the model, since solving one takes many solves.
 *
 * @param age in windows
 */
record CachedLoadRange(
        @JsonProperty("sketch") SolvedLoadRange loadRange,
        List<ResponseTimeBound> bounds,
        Map<String, Double> servers,
        Map<String, Double> loads,
        int age) {
    private static final int OLDEST = 60;
    private static final int YOUNGEST = 4;
    private static final double SAME_TIME = 0.03;
    private static final double SAME_MIX = 0.2;
    private static final double SAME_SERVERS = 0.1;

    static CachedLoadRange refreshed(
            @Nullable CachedLoadRange last, SolvedBaseline solved, List<ResponseTimeBound> bounds) {
        if (last != null && last.fits(solved, bounds)) {
            return new CachedLoadRange(last.loadRange, bounds, last.servers, last.loads, last.age + 1);
        }
        return new CachedLoadRange(
                SolvedLoadRange.of(solved.model(), solved.capacity(), bounds),
                bounds,
                solved.servers(),
                WorkloadIntensities.of(solved.model()),
                0);
    }

    private boolean fits(SolvedBaseline solved, List<ResponseTimeBound> wanted) {
        Map<String, Double> now = WorkloadIntensities.of(solved.model());
        if (age >= OLDEST
                || !bounds.equals(wanted)
                || !loads.keySet().equals(now.keySet())
                || !sameServers(servers, solved.servers())) {
            return false;
        }
        double drawn = loadRange
                .line(loadRange.overall(), SolvedLoadRange.unit(solved.model(), solved.capacity()))
                .at(1);
        double actual = WorkloadIntensities.meanResponseTime(solved.means());
        double apart = Double.isFinite(drawn) ? Math.abs(drawn / actual - 1) : 0;
        return apart <= (age < YOUNGEST ? 5 * SAME_TIME : SAME_TIME)
                && (age < YOUNGEST
                        || WorkloadIntensities.distance(
                                        now, loads, WorkloadIntensities.total(now) / WorkloadIntensities.total(loads))
                                <= SAME_MIX);
    }

    private static boolean sameServers(Map<String, Double> before, Map<String, Double> after) {
        return before.keySet().equals(after.keySet())
                && before.entrySet().stream()
                        .allMatch(e ->
                                Math.abs(after.getOrDefault(e.getKey(), 0.0) / e.getValue() - 1) <= SAME_SERVERS);
    }
}
