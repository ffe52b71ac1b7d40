package dev.headroom.solver.project;

import dev.headroom.solver.curve.Bound;
import dev.headroom.solver.curve.Loads;
import dev.headroom.solver.curve.Sketch;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A sketch that is kept for as long as it fits the model, since drawing one takes many solves.
 *
 * @param age in windows
 */
record Drawing(Sketch sketch, List<Bound> bounds, Map<String, Double> servers, Map<String, Double> loads, int age) {
    private static final int OLDEST = 60;
    private static final int YOUNGEST = 4;
    private static final double SAME_TIME = 0.03;
    private static final double SAME_MIX = 0.2;
    private static final double SAME_SERVERS = 0.1;

    static Drawing refreshed(@Nullable Drawing last, Solved solved, List<Bound> bounds) {
        if (last != null && last.fits(solved, bounds)) {
            return new Drawing(last.sketch, bounds, last.servers, last.loads, last.age + 1);
        }
        return new Drawing(
                Sketch.of(solved.model(), solved.capacity(), bounds),
                bounds,
                solved.servers(),
                Loads.of(solved.model()),
                0);
    }

    private boolean fits(Solved solved, List<Bound> wanted) {
        Map<String, Double> now = Loads.of(solved.model());
        if (age >= OLDEST
                || !bounds.equals(wanted)
                || !loads.keySet().equals(now.keySet())
                || !sameServers(servers, solved.servers())) {
            return false;
        }
        double drawn = sketch.line(sketch.overall(), Sketch.unit(solved.model(), solved.capacity()))
                .at(1);
        double actual = Loads.meanResponseTime(solved.means());
        double apart = Double.isFinite(drawn) ? Math.abs(drawn / actual - 1) : 0;
        return apart <= (age < YOUNGEST ? 5 * SAME_TIME : SAME_TIME)
                && (age < YOUNGEST || Loads.distance(now, loads, Loads.total(now) / Loads.total(loads)) <= SAME_MIX);
    }

    private static boolean sameServers(Map<String, Double> before, Map<String, Double> after) {
        return before.keySet().equals(after.keySet())
                && before.entrySet().stream()
                        .allMatch(e ->
                                Math.abs(after.getOrDefault(e.getKey(), 0.0) / e.getValue() - 1) <= SAME_SERVERS);
    }
}
