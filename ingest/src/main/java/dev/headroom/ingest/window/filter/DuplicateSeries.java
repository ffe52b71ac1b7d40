package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.List;

/** What well-known exporters report twice. */
final class DuplicateSeries {
    private DuplicateSeries() {}

    /** Whether a series totals or repeats others of its metric, and the selector has not chosen among them. */
    static boolean isDuplicate(Series series, Selector selector) {
        String name = series.name();
        if (name.startsWith("container_cpu_") || name.startsWith("container_spec_")) {
            String container = series.label("container");
            boolean secondPath =
                    series.label("metrics_path").equals("/metrics/resource") && !selector.mentions("metrics_path");
            return secondPath || ((container.isEmpty() || container.equals("POD")) && !selector.mentions("container"));
        }
        if (name.startsWith("istio_")) {
            return series.label("reporter").equals("source") && !selector.mentions("reporter");
        }
        String cpu = series.label("cpu");
        return (cpu.equals("cpu-total") || cpu.equals("all")) && !selector.mentions("cpu");
    }

    /** cAdvisor goes on reporting a restarted container's limit beside its successor's; these tell the two apart. */
    static List<String> lingeringLabels(Series series) {
        boolean limit = series.name().startsWith("container_spec_")
                && !series.label("container").isEmpty()
                && !series.label("pod").isEmpty();
        return limit ? List.of("id", "name", "image") : List.of();
    }
}
