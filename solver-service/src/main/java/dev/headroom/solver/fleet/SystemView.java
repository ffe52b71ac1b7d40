package dev.headroom.solver.fleet;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One system as the API and {@code analyze} give it: its projection's fields, with its answer and its alerts.
 *
 * @param alerts oldest first, firing or not
 */
@JsonPropertyOrder({"headline", "remedy"})
public record SystemView(@JsonUnwrapped Projection projection, List<Alert> alerts) {

    /** The answer, or what is missing for one, on one line. */
    @JsonProperty
    public String headline() {
        return Wording.headline(projection).replaceAll("\\p{Cc}", "?");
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
