package dev.headroom.solver.fleet;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.Trust;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One system as the API and {@code analyze} give it: its projection's fields, with its answer and its alerts.
 *
 * @param silent whether its metrics have stopped, so that all that depends on the current load is withheld
 * @param alerts oldest first, firing or not
 */
@JsonPropertyOrder({"headline", "remedy"})
public record SystemView(@JsonUnwrapped Projection projection, boolean silent, List<Alert> alerts) {
    /** Keeps what is dated or was learned: the last model, the history of baselines and the score. */
    static SystemView ofSilent(Projection last, List<Alert> alerts) {
        String reason = Wording.silence(last);
        Projection dated = new Projection(
                last.version(),
                last.system(),
                last.at(),
                last.measuredAt(),
                last.windowSeconds(),
                Trust.none(List.of(reason)),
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
                null);
        return new SystemView(dated, true, alerts);
    }

    /** The answer, or what is missing for one, on one line. */
    @JsonProperty
    public String headline() {
        return Wording.headline(this).replaceAll("\\p{Cc}", "?");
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
        return Wording.summary(this);
    }

    public List<Alert> firing() {
        return alerts.stream().filter(alert -> alert.endsAt() == null).toList();
    }
}
