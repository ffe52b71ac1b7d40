package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Measure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Weighs gauges of mean response time by the requests behind them, across both time and series. */
final class ResponseWeights {
    private ResponseWeights() {}

    static void apply(List<Track> tracks, Wiring wiring, long start, long end, Map<Cell, Tally> cells) {
        if (wiring.slots().stream().noneMatch(slot -> slot.measure() == Measure.RESPONSE_TIME)) {
            return;
        }
        Map<String, List<Track>> throughputs = new HashMap<>();
        List<Track> times = new ArrayList<>();
        for (Track track : tracks) {
            Cell cell = track.feed().cell();
            Measure measure = Objects.requireNonNull(wiring.slot(cell.signal())).measure();
            if (cell.role() == Cell.Role.FAILED) {
                continue;
            }
            if (measure == Measure.RESPONSE_TIME && cell.role() != Cell.Role.DIVISOR) {
                times.add(track);
            } else if (measure == Measure.THROUGHPUT || measure == Measure.COMPLETIONS) {
                throughputs
                        .computeIfAbsent(cell.name(), name -> new ArrayList<>())
                        .add(track);
            }
        }
        for (Track time : times) {
            List<Track> all = throughputs.getOrDefault(time.feed().cell().name(), List.of());
            List<Track> own = all.stream()
                    .filter(track -> track.feed().family() == time.feed().family())
                    .toList();
            Tally tally = Objects.requireNonNull(cells.get(time.feed().cell()));
            for (Track throughput : own.isEmpty() ? all : own) {
                weigh(time.stretches(), throughput.stretches(), start, end, tally);
            }
        }
    }

    private static void weigh(List<Stretch> times, List<Stretch> rates, long start, long end, Tally tally) {
        for (int t = 0, r = 0; t < times.size() && r < rates.size(); ) {
            Stretch time = times.get(t);
            Stretch rate = rates.get(r);
            double requests = rate.value() * rate.overlap(Math.max(start, time.from()), Math.min(end, time.to()));
            if (requests > 0 && !Double.isNaN(time.value())) {
                tally.addWeighted(time.value(), requests);
            }
            if (time.to() <= rate.to()) {
                t++;
            } else {
                r++;
            }
        }
    }
}
