package dev.headroom.ingest.discovery;

import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Series that are scraped through discovery, and the last window of each system that they give. */
abstract class WatchedSeries {
    Discovery discovery = new Discovery(List.of(), null, null);
    final Map<String, Window> windows = new TreeMap<>();
    WindowReplay replay = replay();
    int second;

    WindowReplay replay() {
        return new WindowReplay(
                SeriesFilter.discovering(discovery),
                window -> windows.put(window.system(), window),
                rejection -> {},
                note -> {});
    }

    /** Scrapes for five minutes. Each line is a series and its rate, or its level after an equals sign. */
    Map<String, Window> watch(String lines) {
        for (int end = second + 300; second < end; second += 15) {
            replay.accept(lines.lines().map(this::sample).toList());
        }
        return windows;
    }

    Sample sample(String line) {
        String value = line.substring(line.lastIndexOf(' ') + 1);
        return new Sample(
                Series.parse(line.substring(0, line.lastIndexOf(' ')).replace('\'', '"')),
                1_800_000_000_000L + 1000L * second,
                value.startsWith("=") ? Double.parseDouble(value.substring(1)) : Double.parseDouble(value) * second);
    }

    Map<String, Double> utilizations(String system) {
        Map<String, Double> utilizations = new TreeMap<>();
        windows.get(system)
                .resources()
                .forEach((name, reading) -> utilizations.put(name, Math.round(1000 * reading.utilization()) / 1000.0));
        return utilizations;
    }
}
