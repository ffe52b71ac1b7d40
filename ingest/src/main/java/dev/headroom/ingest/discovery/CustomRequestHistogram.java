package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A histogram or summary of request times, or a counter of requests, that a service named by itself, as users of the Prometheus client libraries do.
 * It is known by the shape of its name alone, so its rule comes after all others and says that it is a guess.
 *
 * @param route the label that tells its routes apart, or the empty string
 */
record CustomRequestHistogram(String family, String route) implements Comparable<CustomRequestHistogram> {
    private static final String TIMER =
            "((?:[a-z0-9_]+_)?(?:requests?|response)_(?:duration|latency|time|processing)(?:_time)?_(?:seconds|milliseconds|ms))_(?:count|sum|bucket)";

    private static final String COUNTER = "((?:[a-z0-9_]+_)?http_(?:server_)?requests?_total)";
    private static final String NAME = TIMER + "|" + COUNTER;

    /** Calls that a service makes, and the monitoring stack's and the cluster's own, which can be most of a Prometheus. */
    private static final String OTHERS =
            "(?:.*_)?(?:client|outgoing|outbound|upstream|downstream|external|backend|db|database|sql|query|redis|cache|kafka|s3|aws|storage|dns)_.*"
                    + "|(?:prometheus|alertmanager|grafana|thanos|cortex|loki|tempo|apiserver|etcd|kube[a-z]*|traefik|nginx_ingress|envoy|istio|traces|promhttp|caddy|haproxy|django)_.*";

    /** Fetches all of them from a Prometheus. */
    static final Selector ALL =
            Selector.parse("{__name__=~" + Selector.quote(NAME) + ",__name__!~" + Selector.quote(OTHERS) + "}");

    private static final Pattern FAMILY = Pattern.compile(NAME);

    /** The Prometheus Operator puts a port's name in {@code endpoint}, and moves the service's own label aside. */
    private static final List<String> ROUTE_LABELS =
            List.of("route", "handler", "view", "url_rule", "uri", "path", "exported_endpoint", "endpoint", "");

    private static final Comparator<CustomRequestHistogram> LIKELIEST_FIRST = Comparator.comparing(
                    CustomRequestHistogram::isCounter)
            .thenComparingInt(own -> ROUTE_LABELS.indexOf(own.route))
            .thenComparing(own -> !own.family.contains("http"))
            .thenComparing(CustomRequestHistogram::family);

    static Optional<CustomRequestHistogram> of(Series series) {
        Matcher name = FAMILY.matcher(series.name());
        if (!name.matches() || !ALL.matches(series::label)) {
            return Optional.empty();
        }
        String route = ROUTE_LABELS.stream()
                .filter(label -> !series.label(label).isEmpty())
                .findFirst()
                .orElse("");
        return Optional.of(new CustomRequestHistogram(Objects.requireNonNullElse(name.group(1), series.name()), route));
    }

    private boolean isCounter() {
        return family.endsWith("_total");
    }

    DiscoveryRule rule() {
        String rule = """
                version: 1
                rules:
                  Requests, from %1$s:
                    caution: Only its name says that %1$s counts the requests that $service answers. If it does not, name the right series in a config.
                    workloads:
                      "%2$s":
                """;
        String signals = isCounter() ? "completions: '%1$s%3$s'" : """
                completions: '%1$s_count%3$s'
                timeSpent: {series: '%1$s_sum%3$s', scale: %4$s}
                buckets: {series: '%1$s_bucket%3$s', scale: %4$s}
                """;
        return RuleFile.parse(
                        family,
                        (rule + signals.indent(8))
                                .formatted(
                                        family,
                                        route.isEmpty() ? "requests" : "{method} {" + route + "}",
                                        route.isEmpty() ? "" : "{" + route + "!~\"" + RuleFile.PROBES + "\"}",
                                        family.endsWith("_seconds") ? "1" : "0.001"))
                .get(0);
    }

    @Override
    public int compareTo(CustomRequestHistogram other) {
        return LIKELIEST_FIRST.compare(this, other);
    }
}
