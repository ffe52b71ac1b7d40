package dev.headroom.ingest.discovery;

import dev.headroom.ingest.Series;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Whose a series is, by one rule.
 *
 * @param system the system that a label puts it in, or the empty string
 * @param labels what tells this service's series from others'
 * @param podOwner for a container, whose pods it is in
 */
record SeriesOrigin(String service, String namespace, String system, Map<String, String> labels, PodOwner podOwner) {
    private static final List<String> SYSTEM_LABELS =
            List.of("system", "app_kubernetes_io_part_of", "service_namespace");
    private static final int MAX_NAME = 90;
    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_.:@-]+");

    static SeriesOrigin of(DiscoveryRule rule, Series series) {
        Map<String, String> labels = new TreeMap<>();
        String service = first(series, rule.serviceLabels(), labels);
        if (labels.containsKey("exported_job")) {
            first(series, List.of("exported_namespace"), labels);
        }
        String namespace = labels.containsKey("exported_namespace")
                ? series.label("exported_namespace")
                : rule.host() || rule.serviceLabels().isEmpty() ? "" : first(series, rule.namespaceLabels(), labels);
        String system = first(series, SYSTEM_LABELS, labels);
        if (rule.ofProcess()) {
            first(series, List.of("job"), labels);
        }
        PodOwner owner = PodOwner.of(series.label("pod"));
        // A mesh's proxy may not say whose requests it counts, but it runs in that service's pods.
        boolean byPod = service.isEmpty()
                && rule.serviceLabels().contains("deployment")
                && !owner.name().isEmpty();
        String name = byPod ? owner.name() : service.isEmpty() ? rule.unnamed() : rule.host() ? host(service) : service;
        return new SeriesOrigin(
                name(name),
                name(namespace),
                name(system),
                labels,
                byPod || labels.containsKey("container") ? owner : PodOwner.NONE);
    }

    private static String first(Series series, List<String> candidates, Map<String, String> used) {
        for (String label : candidates) {
            if (!series.label(label).isEmpty()) {
                used.put(label, series.label(label));
                return series.label(label);
            }
        }
        return "";
    }

    /** The name of the workload behind a Kubernetes Service, without the words that people add to a Service's name. */
    static String withoutServiceSuffix(String service) {
        return service.replaceFirst("-(svc|service|http|headless|clusterip)$", "");
    }

    /** An instance without its port. */
    static String host(String instance) {
        return instance.replaceFirst(":\\d+$", "").replaceFirst("^(127\\.0\\.0\\.1|\\[::1])$", "localhost");
    }

    /** A label's value as a name that is safe in a template, a key and a URL's path. */
    static String name(String value) {
        String safe = UNSAFE.matcher(value).replaceAll("-");
        return safe.length() <= MAX_NAME
                ? safe
                : safe.substring(0, MAX_NAME - 9).replaceAll("\\p{Cs}", "") + "-"
                        + Integer.toHexString(value.hashCode());
    }
}
