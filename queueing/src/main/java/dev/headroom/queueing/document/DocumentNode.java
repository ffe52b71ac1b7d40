package dev.headroom.queueing.document;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.headroom.queueing.api.Internal;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A YAML or JSON value with the line it stood on; the line is 0 where it came from no file. */
@Internal
public sealed interface DocumentNode {
    int line();

    record Mapping(Map<String, DocumentNode> entries, int line) implements DocumentNode {
        public Mapping {
            entries = Collections.unmodifiableMap(new LinkedHashMap<>(entries));
        }
    }

    record Sequence(List<DocumentNode> items, int line) implements DocumentNode {
        public Sequence {
            items = List.copyOf(items);
        }
    }

    /** A literal is a number or a boolean, which is written without quotes. Null text is an empty value. */
    record Scalar(@Nullable String text, boolean literal, int line) implements DocumentNode {}

    static DocumentNode of(Map<String, DocumentNode> entries) {
        return new Mapping(entries, 0);
    }

    static DocumentNode of(List<DocumentNode> items) {
        return new Sequence(items, 0);
    }

    static DocumentNode of(String text) {
        return new Scalar(text, false, 0);
    }

    static DocumentNode of(boolean value) {
        return new Scalar(Boolean.toString(value), true, 0);
    }

    /** A number that reads back exactly. Infinity is the word {@code infinite}, and NaN is null. */
    static DocumentNode of(double value) {
        if (!Double.isFinite(value)) {
            return value > 0 ? of("infinite") : new Scalar(null, true, 0);
        }
        String text = NumberOutput.toString(value, true);
        boolean everyday = value == 0 || (Math.abs(value) >= 1e-7 && Math.abs(value) < 1e15);
        boolean plain = text.indexOf('E') < 0 && !text.endsWith(".0");
        return new Scalar(
                everyday && !plain ? new BigDecimal(text).stripTrailingZeros().toPlainString() : text, true, 0);
    }
}
