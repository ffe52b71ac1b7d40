package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import java.util.List;
import java.util.stream.Stream;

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

    /**
     * What tells a series from others of its metric, and not from copies of itself.
     *
     * <p>cAdvisor's {@code id} holds the pod's UID, so it names a container whichever job or Service it was scraped through.
     * A restarted container's limit lingers beside its successor's, so limits go by their pod's part of the id.
     *
     * @param ignored labels that only tell copies apart
     */
    static long identity(Series series, List<String> ignored) {
        String id = series.label("id");
        int podEnd = id.lastIndexOf('/');
        boolean limit = series.name().startsWith("container_spec_");
        if ((limit || series.name().startsWith("container_cpu_"))
                && !series.label("container").isEmpty()
                && !series.label("pod").isEmpty()
                && podEnd > 0) {
            return StableHash.mix(
                    StableHash.SEED,
                    String.join(
                            "\n",
                            limit ? id.substring(0, podEnd) : id,
                            series.label("namespace"),
                            series.label("pod"),
                            series.label("container"),
                            series.label("cpu")));
        }
        return series.hashWithout(Stream.concat(ignored.stream(), lingeringLabels(series).stream())
                .toList());
    }

    /** Where the id says nothing of the pod, these tell a restarted container's limit from its successor's. */
    private static List<String> lingeringLabels(Series series) {
        boolean limit = series.name().startsWith("container_spec_")
                && !series.label("container").isEmpty()
                && !series.label("pod").isEmpty();
        return limit ? List.of("id", "name", "image") : List.of();
    }
}
