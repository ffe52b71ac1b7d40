package dev.headroom.contracts.alert;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.AddedLater;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A record on {@code headroom.alerts}. Each alert is written twice: when it fires, and with its end when it resolves.
 *
 * @param labels with the name, its identity; {@code system} is always among them
 * @param endsAt null while it fires
 */
public record Alert(
        int version,
        Name name,
        Map<String, String> labels,
        Instant startsAt,
        @Nullable Instant endsAt,
        Text annotations) {
    public static final int VERSION = 1;

    /** A label that replaces the usual severity of the alert's name. */
    public static final String SEVERITY = "severity";

    public enum Name {
        @JsonProperty("BottleneckShift")
        BOTTLENECK_SHIFT("BottleneckShift", "warning"),
        @JsonProperty("SaturationForecast")
        SATURATION_FORECAST("SaturationForecast", "critical"),
        @JsonProperty("ObjectiveAtRisk")
        OBJECTIVE_AT_RISK("ObjectiveAtRisk", "critical"),
        @JsonProperty("DemandDrift")
        DEMAND_DRIFT("DemandDrift", "warning"),
        @JsonProperty("BaselineInvalid")
        BASELINE_INVALID("BaselineInvalid", "warning"),
        @JsonProperty("MetricsMissing")
        METRICS_MISSING("MetricsMissing", "warning"),
        @JsonProperty("CapacityDrop")
        CAPACITY_DROP("CapacityDrop", "warning");

        private final String title;
        private final String severity;

        Name(String title, String severity) {
            this.title = title;
            this.severity = severity;
        }

        public String title() {
            return title;
        }

        public String severity() {
            return severity;
        }

        /** The path of its runbook, both under {@code docs} and on a running Headroom. */
        public String runbook() {
            return "runbooks/" + title + ".md";
        }
    }

    /**
     * What happened, how we know, and what to do about it.
     *
     * @param runbook the page of the manual for this alert; null in records of earlier releases
     */
    public record Text(
            String summary,
            String evidence,
            String action,
            @AddedLater @Nullable String runbook) {
        public Text(String summary, String evidence, String action) {
            this(summary, evidence, action, null);
        }
    }

    /** What tells one alert from another. One that fires again after resolving has the same identity. */
    public record Identity(Name name, Map<String, String> labels) {}

    public Alert {
        labels = Collections.unmodifiableMap(new TreeMap<>(labels));
    }

    public static Alert firing(Identity identity, Instant startsAt, Text annotations) {
        return new Alert(
                VERSION,
                identity.name(),
                identity.labels(),
                startsAt,
                null,
                new Text(
                        annotations.summary(),
                        annotations.evidence(),
                        annotations.action(),
                        "docs/" + identity.name().runbook()));
    }

    /** It never ends before it started, though a history can come after the empty windows that raised it. */
    public Alert resolved(Instant at) {
        return new Alert(version, name, labels, startsAt, at.isBefore(startsAt) ? startsAt : at, annotations);
    }

    public Identity identity() {
        return new Identity(name, labels);
    }

    public String system() {
        return labels.getOrDefault("system", "");
    }

    /** One line for a log. */
    public String line() {
        String line = endsAt == null
                ? name.title() + ": " + annotations.summary() + " " + annotations.action()
                : name.title() + " resolved: " + annotations.summary();
        return line.replaceAll("\\p{Cc}", "?");
    }
}
