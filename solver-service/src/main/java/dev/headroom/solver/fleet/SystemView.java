package dev.headroom.solver.fleet;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One system as the API and {@code analyze} give it: its projection's fields, with its answer and its alerts.
 *
 * @param silent whether its metrics have stopped, so that all that depends on the current load is withheld
 * @param alerts oldest first, firing or not
 * @param sharedLimits those of the databases that it shares
 *
 */
@JsonPropertyOrder({"headline", "remedy"})
public record SystemView(
        @JsonUnwrapped Projection projection, boolean silent, List<Alert> alerts, List<Limit> sharedLimits) {
    /** A system's headroom at its busy hour. That of a shared database holds when all its clients grow alike. */
    public record Limit(String system, String bottleneck, Estimate loadFactor, boolean validated) {
        static Optional<Limit> of(Projection now) {
            return Optional.ofNullable(now.busyHour())
                    .map(peak -> new Limit(now.system(), peak.bottleneck(), peak.loadFactor(), now.validated()));
        }
    }

    /** The least headroom at the busy hour: the system's own, or that of a database which it shares. */
    public Optional<Limit> tightestLimit() {
        return Stream.concat(Limit.of(projection).stream(), sharedLimits.stream())
                .min(Comparator.comparingDouble(limit -> limit.loadFactor().value()));
    }

    /** What follows for the way that it is run, in sentences. */
    @JsonProperty
    public List<String> scalingNotes() {
        return ScalingNotes.all(this);
    }

    /** Keeps what is dated or was learned: the last model, the history of baselines and the score. */
    static SystemView ofSilent(Projection last, List<Alert> alerts) {
        String reason = ProjectionText.silence(last);
        Projection dated = new Projection(
                last.version(),
                last.system(),
                last.at(),
                last.measuredAt(),
                last.windowSeconds(),
                BaselineStatus.none(List.of(reason)),
                null,
                null,
                List.of(),
                List.of(),
                List.of(),
                null,
                Forecast.none(reason),
                last.score(),
                last.history(),
                List.of(),
                last.missing(),
                last.model(),
                null,
                null,
                null);
        return new SystemView(dated, true, alerts, List.of());
    }

    /** The answer, or what is missing for one, on one line. */
    @JsonProperty
    public String headline() {
        return ProjectionText.headline(this).replaceAll("\\p{Cc}", "?");
    }

    /** The windows that the baseline does not rest on, in a sentence. */
    @JsonProperty
    public @Nullable String leftOutNote() {
        return ProjectionText.leftOut(projection.baseline());
    }

    /** What would relieve the bottleneck. */
    @JsonProperty
    public @Nullable String remedy() {
        return projection
                .resource(projection.bottleneck())
                .map(ResourceOutlook::remedy)
                .orElse(null);
    }

    /** The answer and what stands behind it, for a terminal. */
    public String summary() {
        return ProjectionText.summary(this);
    }

    public List<Alert> firing() {
        return alerts.stream().filter(alert -> alert.endsAt() == null).toList();
    }
}
