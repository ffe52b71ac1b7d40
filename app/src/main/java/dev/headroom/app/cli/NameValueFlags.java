package dev.headroom.app.cli;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.DocumentNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;

/** Flags of the form {@code NAME=VALUE}. The name may hold equals signs, as a route can. */
final class NameValueFlags {
    private NameValueFlags() {}

    static Map.Entry<String, String> split(String flag, String pair) {
        int equals = pair.lastIndexOf('=');
        if (equals <= 0 || equals == pair.length() - 1) {
            throw new BadInputException(flag + " " + pair + ": write a name, an equals sign and a value.");
        }
        return Map.entry(pair.substring(0, equals), pair.substring(equals + 1));
    }

    static DocumentNode node(String flag, List<String> pairs) {
        Map<String, DocumentNode> entries = new LinkedHashMap<>();
        pairs.stream()
                .map(pair -> split(flag, pair))
                .forEach(pair -> entries.put(pair.getKey(), DocumentNode.of(pair.getValue())));
        return DocumentNode.of(entries);
    }

    static Map<String, Double> amounts(String flag, List<String> pairs, Function<String, OptionalDouble> reader) {
        Map<String, Double> amounts = new LinkedHashMap<>();
        for (String text : pairs) {
            Map.Entry<String, String> pair = split(flag, text);
            double amount = reader.apply(pair.getValue()).orElse(0);
            if (amount <= 0) {
                throw new BadInputException(flag + " " + text + ": " + pair.getValue() + " is not an amount above 0.");
            }
            amounts.put(pair.getKey(), amount);
        }
        return amounts;
    }
}
