package dev.headroom.ingest.window.closing;

import dev.headroom.contracts.config.SignalRole;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.SeriesTally;
import dev.headroom.ingest.window.series.ValueSpans;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Weighs gauges of mean response time by the requests behind them, across both time and series. */
final class ResponseTimeWeighting {
    private ResponseTimeWeighting() {}

    static void apply(
            List<SeriesBuffer> buffers,
            SystemSignals systemSignals,
            long start,
            long end,
            Map<TallyKey, SeriesTally> tallyKeys) {
        if (!systemSignals.hasAny(SignalRole.RESPONSE_TIME)) {
            return;
        }
        Map<String, List<SeriesBuffer>> throughputs = new HashMap<>();
        List<SeriesBuffer> times = new ArrayList<>();
        for (SeriesBuffer buffer : buffers) {
            TallyKey tallyKey = buffer.signalSeries().tallyKey();
            SignalRole measure = Objects.requireNonNull(systemSignals.boundSignal(tallyKey.signal()))
                    .measure();
            if (tallyKey.role() == TallyKey.Role.FAILED) {
                continue;
            }
            if (measure == SignalRole.RESPONSE_TIME && tallyKey.role() != TallyKey.Role.DIVISOR) {
                times.add(buffer);
            } else if (measure == SignalRole.THROUGHPUT || measure == SignalRole.COMPLETIONS) {
                throughputs
                        .computeIfAbsent(tallyKey.name(), name -> new ArrayList<>())
                        .add(buffer);
            }
        }
        for (SeriesBuffer time : times) {
            List<SeriesBuffer> all =
                    throughputs.getOrDefault(time.signalSeries().tallyKey().name(), List.of());
            List<SeriesBuffer> own = all.stream()
                    .filter(buffer -> buffer.signalSeries().family()
                            == time.signalSeries().family())
                    .toList();
            SeriesTally tally =
                    Objects.requireNonNull(tallyKeys.get(time.signalSeries().tallyKey()));
            for (SeriesBuffer throughput : own.isEmpty() ? all : own) {
                weigh(time.spans(), throughput.spans(), start, end, tally);
            }
        }
    }

    private static void weigh(ValueSpans times, ValueSpans rates, long start, long end, SeriesTally tally) {
        for (int t = 0, r = 0; t < times.size() && r < rates.size(); ) {
            double requests =
                    rates.value(r) * rates.overlap(r, Math.max(start, times.from(t)), Math.min(end, times.to(t)));
            if (requests > 0 && !Double.isNaN(times.value(t))) {
                tally.addWeighted(times.value(t), requests);
            }
            if (times.to(t) <= rates.to(r)) {
                t++;
            } else {
                r++;
            }
        }
    }
}
