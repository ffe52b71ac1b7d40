package dev.headroom.ingest.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The units that Grafana and people write after a number. A value is given in the unit that its column's header names,
 * and otherwise in seconds, bytes, bits or as a ratio.
 */
final class UnitSuffixes {
    private record Unit(String dimension, double factor) {}

    private static final Pattern PREFIXED = Pattern.compile("([kKMGTP]?)(i?)\\s?(B|b|bit|bits|bytes|Hz|)");
    private static final Pattern RATE =
            Pattern.compile("(.*?)\\s?(?:/s|/sec|(?<=[bB])ps|(?:[rw]|req|t|q|p|io|o)ps|ops/s)");
    private static final Pattern COUNTED = Pattern.compile("\\s?(req|reqs|requests|ops|io|rd|wr|p|c|evt|msg|cores?)$");

    private UnitSuffixes() {}

    /** What to multiply by, or empty for a unit that is not known. */
    static OptionalDouble factor(String unit, String header) {
        Unit written = unit(unit);
        if (written == null) {
            return OptionalDouble.empty();
        }
        List<String> words = new ArrayList<>(List.of(header.replace("%", " % ").split("[\\s_()\\[\\],]+")));
        Collections.reverse(words);
        for (String word : words) {
            Unit named = word.isEmpty() ? null : unit(word);
            if (named != null
                    && !named.dimension().isEmpty()
                    && named.dimension().equals(written.dimension())) {
                return OptionalDouble.of(written.factor() / named.factor());
            }
        }
        return OptionalDouble.of(written.factor());
    }

    private static @Nullable Unit unit(String text) {
        return switch (text) {
            case "%", "percent", "pct" -> new Unit("ratio", 0.01);
            case "ns" -> new Unit("time", 1e-9);
            case "µs", "μs", "us" -> new Unit("time", 1e-6);
            case "ms", "milliseconds", "millis" -> new Unit("time", 1e-3);
            case "s", "sec", "secs", "seconds" -> new Unit("time", 1);
            case "min", "mins", "minutes" -> new Unit("time", 60);
            case "h", "hour", "hours" -> new Unit("time", 3600);
            case "day", "days" -> new Unit("time", 86_400);
            case "week", "weeks" -> new Unit("time", 604_800);
            case "Mil" -> new Unit("", 1e6);
            case "Bil" -> new Unit("", 1e9);
            case "req/m", "req/min", "ops/m", "ops/min", "rpm" -> new Unit("", 1 / 60.0);
            default -> prefixed(text);
        };
    }

    private static @Nullable Unit prefixed(String text) {
        Matcher rate = RATE.matcher(text);
        Matcher unit = PREFIXED.matcher(
                COUNTED.matcher(rate.matches() ? rate.group(1) : text).replaceFirst(""));
        if (!unit.matches()) {
            return null;
        }
        int power =
                unit.group(1).isEmpty() ? 0 : 1 + "KMGTP".indexOf(unit.group(1).toUpperCase(Locale.ROOT));
        String dimension = unit.group(3).equals("bytes") ? "B" : unit.group(3).replaceFirst("its?$", "");
        return new Unit(dimension, Math.pow(unit.group(2).isEmpty() ? 1000 : 1024, power));
    }
}
