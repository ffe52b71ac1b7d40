package dev.headroom.builder.demands;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Uneven load as evidence. A window in which one replica took well over its share becomes two: that replica, and the
 * others. Each is scaled up to the whole service, and is as much shorter as it has fewer replicas behind it.
 */
final class HotReplicaWindows {
    private HotReplicaWindows() {}

    /** The same history where no replica was hot. Otherwise it is right only for traffic and this station. */
    static WindowHistory split(Station station, List<String> workloads, WindowHistory history) {
        double[] hotLoad = history.get(Measure.HOT_LOAD.of(station.name()));
        int[] uneven = Statistics.indices(history.size(), i -> hotLoad[i] >= Thresholds.HOT_REPLICA);
        if (uneven.length == 0) {
            return history;
        }
        int size = history.size();
        List<EvidenceColumn> rates =
                workloads.stream().map(Measure.THROUGHPUT::of).toList();
        WindowHistory split = history.select(IntStream.concat(IntStream.range(0, size), Arrays.stream(uneven))
                .toArray());
        double[] busy = split.get(Measure.BUSY.of(station.name()));
        double[] hotBusy = split.get(Measure.HOT_BUSY.of(station.name()));
        double[] servers = split.get(Measure.SERVERS.of(station.name()));
        double[] each = split.get(Measure.SERVERS_PER_REPLICA.of(station.name()));
        for (int n = 0; n < uneven.length; n++) {
            int others = uneven[n];
            int hot = size + n;
            double share = Math.min(0.5, each[hot] / servers[hot]);
            busy[others] = (busy[others] - share * hotBusy[hot]) / (1 - share);
            busy[hot] = hotBusy[hot];
            split.seconds()[others] *= 1 - share;
            split.seconds()[hot] *= share;
            for (EvidenceColumn rate : rates) {
                split.get(rate)[others] *= (1 - share * hotLoad[others]) / (1 - share);
                split.get(rate)[hot] *= hotLoad[others];
            }
        }
        return split;
    }
}
