package dev.headroom.builder.drift;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.BusyTimeResiduals;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Work that no request causes and that may pass, such as a nightly job's. The demands have not changed, so the baseline
 * is not learned again. It takes the work as background once that has lasted, and is as it was when the work ends.
 *
 * @param utilizations by station, the share of it that the work takes
 * @param established whether it has lasted long enough to count in the baseline
 */
public record OtherWork(Instant since, Map<String, Double> utilizations, boolean established, int windows) {

    /**
     * What is known after a search; null if the search shows no such work, and none was established before.
     *
     * @param fit the one that was learned without the work
     */
    public static @Nullable OtherWork after(@Nullable OtherWork earlier, DriftSearch search, FittedSystem fit) {
        OtherWork work = earlier;
        if (earlier == null || !earlier.established) {
            for (DemandChange suspected : search.suspected()) {
                work = with(work, suspected, fit, false);
            }
        }
        for (DemandChange change : search.changes()) {
            work = with(work, change, fit, true);
        }
        return work == null || !(work.established || search.pending())
                ? null
                : new OtherWork(work.since, work.utilizations, work.established, work.windows + 1);
    }

    private static @Nullable OtherWork with(
            @Nullable OtherWork work, DemandChange change, FittedSystem fit, boolean established) {
        if (!change.addsBackground(fit)) {
            return work;
        }
        Station station = change.shift().station();
        Map<String, Double> utilizations =
                new TreeMap<>(work == null || established != work.established ? Map.of() : work.utilizations);
        utilizations.put(
                station.name(), change.after().background() - fit.of(station).background());
        return work == null
                ? new OtherWork(
                        change.since(),
                        utilizations,
                        established,
                        change.shift().run().size() - 1)
                : new OtherWork(work.since, utilizations, established, work.windows);
    }

    /** Whether the latest windows are nearly as the fit without the work expects. */
    public boolean hasEnded(FittedSystem fit, WindowHistory latest) {
        return utilizations.entrySet().stream().allMatch(taken -> {
            BusyTimeResiduals residuals = BusyTimeResiduals.of(
                    fit, fit.structure().station(taken.getKey()).orElseThrow(), latest);
            return Statistics.quantile(residuals.values(), 1) / Statistics.mean(residuals.servers())
                    < Thresholds.OTHER_WORK_LEFT * taken.getValue();
        });
    }

    /** Whether it has gone on for so long that it is part of the system. */
    public boolean isPermanent(Instant now) {
        return windows >= Thresholds.WINDOWS_OF_OTHER_WORK
                || now.toEpochMilli() - since.toEpochMilli() > Thresholds.LONGEST_OTHER_WORK_MILLIS;
    }

    /** The fit with the work as background, once it is established. */
    public FittedSystem addedTo(FittedSystem fit) {
        FittedSystem loaded = fit;
        for (Station station : fit.structure().stations()) {
            Double taken = utilizations.get(station.name());
            if (established && taken != null) {
                DemandFit own = fit.of(station);
                loaded = loaded.with(station.name(), own.with(own.demands(), own.background() + taken));
            }
        }
        return loaded;
    }
}
