package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.RoundedNumbers;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code ObjectiveAtRisk}: the load is close to what an objective allows, or will reach it soon.
 *
 * <p>Only a validated baseline starts or ends it. It ends at a wider margin than the one that started it.
 */
final class ObjectiveRule {
    static final double DANGEROUS_HEADROOM = 1.1;
    static final double SAFE_HEADROOM = 1.25;
    static final Duration DANGEROUS_NOTICE = Duration.ofDays(14);
    static final Duration SAFE_NOTICE = Duration.ofDays(28);
    private static final Margin DANGER = new Margin(DANGEROUS_HEADROOM, DANGEROUS_NOTICE);
    private static final Margin SAFE = new Margin(SAFE_HEADROOM, SAFE_NOTICE);
    private static final int WINDOWS_TO_FIRE = 5;
    private static final int WINDOWS_TO_RESOLVE = 15;

    private record Margin(double load, Duration notice) {
        boolean holdsLoad(@Nullable Estimate limit) {
            return limit == null || limit.value() >= load;
        }

        boolean holdsNotice(Forecast.@Nullable Moment moment, Instant now) {
            return moment == null || moment.value().isAfter(now.plus(notice));
        }
    }

    private ObjectiveRule() {}

    static void objectives(Projection now, FiringAlerts alerts) {
        if (!now.validated()) {
            return;
        }
        Map<String, ObjectiveOutlook> tightest = new LinkedHashMap<>();
        now.objectives().forEach(o -> tightest.merge(o.workload(), o, (a, b) -> b.roomLeft() < a.roomLeft() ? b : a));
        for (Alert alert : alerts.firing(Alert.Name.OBJECTIVE_AT_RISK)) {
            if (!tightest.containsKey(alert.labels().get("workload"))
                    && alerts.persists(alert.identity(), WINDOWS_TO_RESOLVE)) {
                alerts.resolve(alert.identity(), now.at());
            }
        }
        tightest.forEach((workload, objective) -> {
            Alert.Identity alert = alerts.identity(Alert.Name.OBJECTIVE_AT_RISK, "workload", workload);
            Forecast.Moment moment = now.forecast().objectives().get(workload);
            Estimate limit = objective.broken() ? Estimate.exactly(0) : objective.breaksAt();
            boolean danger = !DANGER.holdsLoad(limit) || !DANGER.holdsNotice(moment, now.at());
            if (starts(alert, danger, SAFE.holdsLoad(limit) && SAFE.holdsNotice(moment, now.at()), now, alerts)) {
                alerts.fire(alert, now.at(), explain(now, objective, moment));
            }
        });
    }

    /** Whether the alert should fire in this window. Resolves it when that is due. */
    static boolean starts(Alert.Identity alert, boolean danger, boolean safe, Projection now, FiringAlerts alerts) {
        if (!alerts.isFiring(alert)) {
            return danger && alerts.persists(alert, WINDOWS_TO_FIRE);
        }
        if (safe && alerts.persists(alert, WINDOWS_TO_RESOLVE)) {
            alerts.resolve(alert, now.at());
        }
        return false;
    }

    private static Alert.Text explain(Projection now, ObjectiveOutlook objective, Forecast.@Nullable Moment moment) {
        String subject = objective.title() + " on " + now.system();
        Estimate limit = objective.breaksAt();
        String cautions =
                objective.cautions().stream().map(caution -> " " + caution).collect(Collectors.joining());
        if (limit != null && limit.value() == 0) {
            return new Alert.Text(
                    subject + " cannot be met at any load.",
                    "By the model, the work itself takes longer, with no waiting at all." + cautions,
                    "Make " + objective.workload() + " do less or use faster resources. More servers will not help.");
        }
        String modelled = limit == null
                ? "The model does not explain this by load."
                : "By the model it breaks at " + RoundedNumbers.times(limit.value()) + " the current traffic ("
                        + RoundedNumbers.range(limit) + ")." + cautions;
        String action = remedy(now, now.bottleneck()) + " \"headroom plan\" finds the cheapest change that meets it.";
        if (objective.broken()) {
            String evidence = "It was exceeded in the last window. " + modelled;
            return new Alert.Text(subject + " is being broken.", evidence, action);
        }
        if (moment != null && DANGER.holdsLoad(limit)) {
            String summary = subject + " is forecast to break on " + RoundedNumbers.dates(moment) + ".";
            return new Alert.Text(summary, modelled + " " + now.forecast().reason(), action);
        }
        return new Alert.Text(subject + " is at risk at the current load.", modelled, action);
    }

    static String capacity(Projection now) {
        Projection.Capacity capacity = now.capacity();
        return capacity == null
                ? "There is no traffic at present."
                : "Capacity is " + RoundedNumbers.number(capacity.throughput().value()) + " requests/s, "
                        + RoundedNumbers.times(capacity.loadFactor().value()) + " the current traffic ("
                        + RoundedNumbers.range(capacity.loadFactor()) + ").";
    }

    static String remedy(Projection now, @Nullable String resource) {
        return now.resource(resource)
                .map(ResourceOutlook::remedy)
                .orElse("Add capacity where the dashboard shows it filling.");
    }
}
