package dev.headroom.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamedValuesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 11, 64, 65})
    void aCopyEqualsItsSourceInTheSameOrder(int size) {
        Map<String, Double> source = descending(size);

        Map<String, Double> copy = NamedValues.copyOf(source);

        assertThat(copy).containsExactlyEntriesOf(source).isEqualTo(source).hasSameHashCodeAs(source);
        assertThat(copy.get("absent")).isNull();
        assertThat(Json.write(copy)).isEqualTo(Json.write(source));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 65})
    void aCopyNeverChanges(int size) {
        Map<String, Double> source = descending(size);
        Map<String, Double> copy = NamedValues.copyOf(source);

        source.clear();

        assertThat(copy).hasSize(size);
        assertThatThrownBy(() -> copy.put("more", 1.0)).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(copy::clear).isInstanceOf(UnsupportedOperationException.class);
    }

    private static Map<String, Double> descending(int size) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int route = size; route > 0; route--) {
            values.put("route " + route, route / 4.0);
        }
        return values;
    }
}
