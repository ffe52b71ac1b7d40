package dev.headroom.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Named;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class JsonTest {
    @Test
    void unboxedNumbersAreWrittenAsTheMapThatTheyCopy() {
        Map<String, Double> numbers = new TreeMap<>(Map.of("cpu", 0.25, "disk", Double.POSITIVE_INFINITY));

        assertThat(Json.write(Named.numbers(numbers))).isEqualTo(Json.write(numbers));
    }

    record Derived(int width, int height) {
        @JsonProperty
        int perimeter() {
            return 2 * (width + height);
        }

        @JsonProperty
        int area() {
            return width * height;
        }

        @JsonProperty
        int longest() {
            return Math.max(width, height);
        }
    }

    @Test
    void componentsComeAsDeclaredAndThenOtherPropertiesByName() {
        assertThat(new String(Json.write(new Derived(3, 2)), StandardCharsets.UTF_8))
                .isEqualTo("{\"width\":3,\"height\":2,\"area\":6,\"longest\":3,\"perimeter\":10}");
    }

    @Test
    void aWindowReadsBackAsWritten() {
        Window window = new Window(
                1,
                "shop",
                Instant.EPOCH,
                Instant.ofEpochSecond(60),
                Map.of("browse", WorkloadReading.open(0.1 + 0.2, null)),
                Map.of("cpu", ResourceReading.queue(2, 0.5)),
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
        byte[] json = Json.write(window);
        assertThat(new String(json, StandardCharsets.UTF_8))
                .contains("\"1970-01-01T00:01:00Z\"", "\"processor-sharing\"", "\"responseTime\":null");
        assertThat(Json.read(json, Window.class)).isEqualTo(window);
    }
}
