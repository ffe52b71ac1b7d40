package dev.headroom.solver.project;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.BaselineRevision;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The history of baselines. When it is full, the one most like its predecessor goes, so real changes stay. */
record BaselineHistory(List<BaselineRevision> revisions) {
    static final BaselineHistory EMPTY = new BaselineHistory(List.of());

    private static final int MOST_REVISIONS = 16;
    private static final int FEWEST_REVISIONS = 3;
    private static final int MOST_DEMANDS = 800;

    BaselineHistory after(Assessment.Status status, SolvedBaseline solved) {
        Baseline baseline = solved.baseline();
        BaselineRevision last = revisions.isEmpty() ? null : revisions.get(revisions.size() - 1);
        boolean known = last != null && last.revision() == baseline.revision();
        if (last != null && known && (last.status() == status || last.status() == Assessment.Status.VALIDATED)) {
            return this;
        }
        List<BaselineRevision> all = new ArrayList<>(revisions.subList(0, revisions.size() - (known ? 1 : 0)));
        Map<String, Map<String, Double>> demands = new LinkedHashMap<>();
        baseline.demands().forEach((workload, byResource) -> {
            Map<String, Double> values = new LinkedHashMap<>();
            byResource.forEach((resource, demand) -> {
                if (demand.value() > 0) {
                    values.put(resource, Rounding.round(demand.value()));
                }
            });
            demands.put(workload, values);
        });
        all.add(new BaselineRevision(
                baseline.revision(),
                baseline.fittedAt(),
                status,
                solved.bounded() ? solved.capacity().bottleneck().orElse(null) : null,
                solved.bounded() ? Rounding.round(solved.capacity().throughput()) : null,
                solved.servers(),
                demands));
        int size = 1 + demands.values().stream().mapToInt(Map::size).sum();
        while (all.size() > Math.max(FEWEST_REVISIONS, Math.min(MOST_REVISIONS, MOST_DEMANDS / size))) {
            all.remove((int) IntStream.range(1, all.size() - 1)
                    .boxed()
                    .min(Comparator.comparingDouble(
                            i -> novelty(all.get(i - 1), all.get(i)) + novelty(all.get(i), all.get(i + 1)) / 2))
                    .orElseThrow());
        }
        return new BaselineHistory(all);
    }

    /** Unvalidated baselines count for little, since their demands swing with every window. */
    private static double novelty(BaselineRevision before, BaselineRevision after) {
        double most = 0;
        for (Map.Entry<String, Map<String, Double>> workload : after.demands().entrySet()) {
            double apart = WorkloadIntensities.distance(
                    workload.getValue(), before.demands().getOrDefault(workload.getKey(), Map.of()), 1);
            most = Math.max(most, Math.min(1, apart));
        }
        return after.status() == Assessment.Status.VALIDATED ? most : most / 20;
    }
}
