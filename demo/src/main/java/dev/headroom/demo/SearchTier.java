package dev.headroom.demo;

import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.Counter;
import io.prometheus.client.exporter.common.TextFormat;
import io.prometheus.client.hotspot.StandardExports;
import java.io.IOException;
import java.io.StringWriter;

/** The shop's search service, instrumented with Prometheus simpleclient. */
final class SearchTier {
    private static final double RANKING_MILLIS = 9;

    private SearchTier() {}

    public static void main(String[] arguments) throws IOException {
        CollectorRegistry registry = new CollectorRegistry();
        new StandardExports().register(registry);
        Counter queries =
                Counter.build("search_queries_total", "Queries ranked.").register(registry);
        SingleCore core = new SingleCore();
        TierServer server = new TierServer();
        server.route("/rank", () -> {
            int best = core.compute(RANKING_MILLIS);
            queries.inc();
            return Integer.toString(best);
        });
        server.route("/metrics", () -> {
            StringWriter text = new StringWriter();
            TextFormat.write004(text, registry.metricFamilySamples());
            return text.toString();
        });
        server.serve();
    }
}
