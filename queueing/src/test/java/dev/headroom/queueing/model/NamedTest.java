package dev.headroom.queueing.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamedTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, FewNamed.MOST, FewNamed.MOST + 1})
    void aCopyIsAnEqualMapInTheSameOrderThatCannotChange(int size) {
        Map<String, Integer> parts = new LinkedHashMap<>();
        for (int i = size; i > 0; i--) {
            parts.put("part " + i, i);
        }
        Map<String, Integer> copy = Named.copy(parts);

        assertThat(copy).isEqualTo(parts).hasSameHashCodeAs(parts).containsExactlyEntriesOf(parts);
        assertThat(parts).isEqualTo(copy);
        assertThat(copy.get("part 0")).isNull();
        assertThatThrownBy(() -> copy.put("part 0", 0)).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> copy.remove("part 1")).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> copy.keySet().clear()).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> copy.values().clear()).isInstanceOf(UnsupportedOperationException.class);
        parts.clear();
        assertThat(copy).hasSize(size);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, FewNamed.MOST, FewNamed.MOST + 1})
    void aBuiltOrMappedOneEqualsACopy(int size) {
        Map<String, Integer> parts = new LinkedHashMap<>();
        Named.Builder<Integer> roomy = new Named.Builder<>(size + 3);
        for (int i = size; i > 0; i--) {
            parts.put("part " + i, i);
            roomy.add("part " + i, i);
        }

        for (Map<String, Integer> made : List.of(roomy.build(), Named.mapped(parts, (name, part) -> part))) {
            assertThat(made).isEqualTo(parts).containsExactlyEntriesOf(parts);
            assertThat(made.keySet()).isEqualTo(parts.keySet()).containsExactlyElementsOf(parts.keySet());
            assertThatThrownBy(() -> made.put("part 0", 0)).isInstanceOf(UnsupportedOperationException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, FewNamed.MOST + 1})
    void aTableKeepsRowsOfDifferentNamesInTheirOrder(int size) {
        Map<String, Map<String, Double>> rows = new LinkedHashMap<>();
        for (int i = size; i > 0; i--) {
            Map<String, Double> row = new LinkedHashMap<>();
            for (int column = i / 2; column > 0; column--) {
                row.put("column " + column, i + 1.0 / column);
            }
            rows.put("row " + i, row);
        }

        Map<String, Map<String, Double>> table = Named.table(rows);

        assertThat(table).isEqualTo(rows).hasToString(rows.toString());
        assertThat(rows).isEqualTo(table);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, FewNamed.MOST + 1})
    void unboxedNumbersKeepTheirNamesAndOrderAndCannotChange(int size) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int i = size; i > 0; i--) {
            values.put("part " + i, i / 3.0);
        }

        Map<String, Double> copy = Named.numbers(values);

        assertThat(copy).isEqualTo(values).containsExactlyEntriesOf(values);

        assertThatThrownBy(() -> copy.put("part 0", 0.0)).isInstanceOf(UnsupportedOperationException.class);
        values.clear();
        assertThat(copy).hasSize(size);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, FewNamed.MOST + 1})
    void chosenNumbersKeepTheirOrderAndDoNotFollowTheirArray(int size) {
        String[] names = IntStream.range(0, size).mapToObj(i -> "part " + i).toArray(String[]::new);
        for (IntPredicate kept : List.<IntPredicate>of(i -> true, i -> i != 1, i -> false)) {
            double[] values = IntStream.range(0, size).asDoubleStream().toArray();
            Map<String, Double> expected = new LinkedHashMap<>();
            IntStream.range(0, size).filter(kept).forEach(i -> expected.put(names[i], values[i]));

            Map<String, Double> numbers = Named.numbers(names, values, kept);
            Arrays.fill(values, -1);

            assertThat(List.copyOf(numbers.entrySet())).isEqualTo(List.copyOf(expected.entrySet()));
        }
    }
}
