package dev.headroom.solver.fleet;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceNames;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.contracts.projection.WorkloadOutlook;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.solver.text.TextTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A projection in words, the answer first. */
final class ProjectionText {
    private static final int ALERTS_SHOWN = 10;

    /** Traffic is counted in completions, so traffic beyond the whole interval disproves it. */
    private static final String OUTDONE = " It is completing more than that, so this estimate is too low.";

    private ProjectionText() {}

    static String silence(Projection last) {
        Projection.Capacity capacity = last.capacity();
        return "Nothing has been measured since " + Objects.requireNonNullElse(last.measuredAt(), last.at()) + "."
                + (capacity == null || !last.validated()
                        ? ""
                        : " It could then take "
                                + RoundedNumbers.number(capacity.throughput().value()) + " requests/s.");
    }

    static String headline(SystemView view) {
        Projection now = view.projection();
        if (view.silent()) {
            return now.system() + ": no current answer. "
                    + String.join(" ", now.baseline().reasons());
        }
        Projection.Capacity capacity = now.capacity();
        if (now.model() == null) {
            return (now.system() + ": no baseline yet. " + String.join(" ", lacks(now))).strip();
        }
        if (capacity == null) {
            return now.system() + " has a baseline, but no traffic that fills anything at present.";
        }
        Estimate factor = capacity.loadFactor();
        String rate = RoundedNumbers.number(capacity.throughput().value()) + " requests/s. ";
        String multiple =
                RoundedNumbers.times(factor.value()) + " its current traffic (" + RoundedNumbers.range(factor) + "): ";
        String answer = factor.value() < 1
                ? now.system() + " is over capacity. It can take only " + multiple + rate
                : now.system() + " can take " + multiple + rate;
        String next = now.resources().stream()
                .skip(1)
                .limit(1)
                .flatMap(r -> Stream.ofNullable(r.fillsAt())
                        .map(at -> ", then " + ResourceNames.inSentence(r.name()) + " at "
                                + RoundedNumbers.times(at.value())))
                .collect(Collectors.joining());
        String first = ResourceNames.startingSentence(String.valueOf(now.bottleneck()));
        return answer + first + " fills first" + next + "." + (now.validated() ? "" : " The baseline is provisional.")
                + (factor.high() != null && factor.high() < 1 ? OUTDONE : "") + age(now);
    }

    private static String age(Projection now) {
        Instant measured = now.measuredAt();
        return measured != null && measured.isBefore(now.at())
                ? " No traffic has been measured since " + measured + "."
                : "";
    }

    static String summary(SystemView view) {
        Projection now = view.projection();
        List<String> lines = new ArrayList<>(List.of(view.headline()));
        now.resource(now.bottleneck()).ifPresent(bottleneck -> lines.add(bottleneck.remedy()));
        if (now.model() != null) {
            Optional.ofNullable(now.capacity()).ifPresent(capacity -> lines.addAll(evidence(capacity)));
            now.objectives().stream()
                    .min(Comparator.comparingDouble(ObjectiveOutlook::room))
                    .ifPresent(o -> lines.add(objective(o)));
            lines.add(forecast(now));
            lines.addAll(view.scalingNotes());
            lines.addAll(List.of("", resources(now).text(), "", workloads(now).text()));
            Optional.ofNullable(now.curves()).ifPresent(curves -> lines.addAll(curves.cautions()));
            lines.add("");
            BaselineStatus trust = now.baseline();
            lines.add("Baseline " + trust.revision() + " is " + SpellingSuggestions.word(trust.status()) + ", from "
                    + trust.windows() + (trust.windows() == 1 ? " window" : " windows") + " at up to "
                    + RoundedNumbers.number(trust.peakThroughput()) + " requests/s.");
            lacks(now).forEach(reason -> lines.add("  " + reason));
            Optional.ofNullable(leftOut(trust)).ifPresent(note -> lines.add("  " + note));
            Optional.ofNullable(now.capacity()).ifPresent(capacity -> lines.addAll(doubts(capacity)));
        }
        List<Alert> alerts = view.alerts();
        if (!alerts.isEmpty()) {
            lines.addAll(List.of(
                    "",
                    alerts.size() > ALERTS_SHOWN
                            ? "The last " + ALERTS_SHOWN + " of " + alerts.size() + " alerts:"
                            : "Alerts:"));
        }
        for (Alert alert : alerts.subList(Math.max(0, alerts.size() - ALERTS_SHOWN), alerts.size())) {
            lines.add(
                    "  " + alert.startsAt() + " " + alert.name().title() + (alert.endsAt() == null ? "" : " (resolved)")
                            + ": " + alert.annotations().summary());
        }
        return String.join("\n", lines).replaceAll("[\\p{Cc}&&[^\n]]", "?") + "\n";
    }

    static @Nullable String leftOut(BaselineStatus baseline) {
        return baseline.leftOut().isEmpty()
                ? null
                : baseline.leftOut().entrySet().stream()
                        .map(reason -> reason.getValue() + " " + whyLeftOut(reason.getKey()))
                        .collect(Collectors.joining(", ", "Windows left out: ", "."));
    }

    private static String whyLeftOut(String reason) {
        return switch (reason) {
            case "unmeasured" -> "without a count of requests";
            case "failing" -> "during an outage";
            case "superseded" -> "from before a lasting change";
            case "other-work" -> "while a job or a neighbour ran";
            case "thinned" -> "to make room for rarer loads";
            case "incident" -> "during an incident";
            case "outlier" -> "far from all the others";
            default -> reason;
        };
    }

    private static List<String> evidence(Projection.Capacity capacity) {
        Double demonstrated = capacity.demonstrated();
        Estimate slowsAt = capacity.slowsAt();
        Projection.AtMaxReplicas most = capacity.atMaxReplicas();
        String scaled = most == null
                ? ""
                : "With its autoscaler at the maximum it can take "
                        + RoundedNumbers.number(most.throughput().value()) + " requests/s, where "
                        + ResourceNames.inSentence(most.bottleneck())
                        + " fills. ";
        return demonstrated == null
                ? List.of()
                : List.of(scaled + "It has served " + RoundedNumbers.number(demonstrated) + " requests/s well."
                        + (slowsAt == null
                                ? ""
                                : " Response times turn upward at about " + RoundedNumbers.number(slowsAt.value())
                                        + "."));
    }

    private static List<String> doubts(Projection.Capacity capacity) {
        List<String> lines = new ArrayList<>();
        if (!capacity.doubts().isEmpty()) {
            lines.addAll(List.of("", "Why the interval is this wide:"));
            capacity.doubts().forEach(doubt -> lines.add("  " + doubt));
        }
        if (capacity.nextMeasurement() != null) {
            lines.add("To narrow it: " + capacity.nextMeasurement());
        }
        return lines;
    }

    private static List<String> lacks(Projection now) {
        List<String> reasons = new ArrayList<>(now.baseline().reasons());
        String said = String.join(" ", reasons);
        now.missing().stream()
                .map(Window.Missing::reason)
                .filter(reason -> !said.contains(reason))
                .limit(5)
                .forEach(reasons::add);
        return reasons;
    }

    private static String objective(ObjectiveOutlook objective) {
        String subject = objective.title();
        Estimate load = objective.breaksAt();
        if (load == null) {
            return subject + " holds at every load that was solved.";
        }
        return load.value() == 0
                ? subject + " cannot be met at any load."
                : subject + " breaks at " + RoundedNumbers.times(load.value()) + " (" + RoundedNumbers.range(load)
                        + ").";
    }

    private static String forecast(Projection now) {
        Forecast forecast = now.forecast();
        StringBuilder text = new StringBuilder(forecast.reason());
        if (forecast.saturatesAt() != null) {
            text.append(" The first peak saturates it on " + RoundedNumbers.dates(forecast.saturatesAt()) + ".");
        }
        Estimate peak = forecast.peak().get("30d");
        Double chance = forecast.probability().get("30d");
        if (peak != null && chance != null) {
            text.append(" The busiest hour of the next 30 days should bring " + RoundedNumbers.number(peak.value())
                    + " requests/s ("
                    + RoundedNumbers.number(peak.low()) + " to "
                    + RoundedNumbers.number(Objects.requireNonNull(peak.high()))
                    + "). The chance that it exceeds capacity is "
                    + RoundedNumbers.chance(chance)
                    + (forecast.events().isEmpty() ? "." : ", counting announced events."));
        }
        forecast.objectives().entrySet().stream()
                .min(Comparator.comparing(e -> e.getValue().value()))
                .ifPresent(e -> text.append(
                        " The objective for " + e.getKey() + " breaks on " + RoundedNumbers.dates(e.getValue()) + "."));
        forecast.events().forEach(event -> text.append("\n").append(event.sentence()));
        return text.toString();
    }

    private static TextTable resources(Projection now) {
        TextTable table = new TextTable("resource", "servers", "busy", "fills at", "90% interval", "required");
        for (ResourceOutlook r : now.resources()) {
            Estimate at = r.fillsAt();
            table.row(
                    r.name(),
                    count(r.servers(), r.replicas()),
                    r.utilization() == null ? "-" : RoundedNumbers.percent(r.utilization()),
                    at == null ? "never" : RoundedNumbers.times(at.value()),
                    at == null ? "-" : RoundedNumbers.range(at),
                    count(r.requiredServers(), r.requiredReplicas()));
        }
        return table;
    }

    private static String count(@Nullable Double servers, @Nullable Integer replicas) {
        return servers == null
                ? "-"
                : RoundedNumbers.number(servers)
                        + (replicas == null || replicas == 1 ? "" : " in " + replicas + " replicas");
    }

    private static TextTable workloads(Projection now) {
        TextTable table = new TextTable("workload", "requests/s", "measured", "mean", "p95", "p99");
        for (WorkloadOutlook w : now.workloads()) {
            table.row(
                    w.name(),
                    w.throughput() == null ? "-" : RoundedNumbers.number(w.throughput()),
                    w.measuredResponseTime() == null ? "-" : RoundedNumbers.seconds(w.measuredResponseTime()),
                    RoundedNumbers.seconds(w.responseTime()),
                    RoundedNumbers.seconds(w.p95()),
                    RoundedNumbers.seconds(w.p99()));
        }
        return table;
    }
}
