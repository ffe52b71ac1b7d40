package dev.headroom.ingest.decode;

import dev.headroom.ingest.IngestLimits;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Names an OpenTelemetry metric as Prometheus does, so that one config serves whichever way the metric travels. */
final class OtlpNames {
    private static final Pattern ANNOTATION = Pattern.compile("\\{[^}]*}");
    private static final Pattern ODD_CHARACTERS = Pattern.compile("[^A-Za-z0-9:]+");

    private OtlpNames() {}

    static String metric(String name, String unit, boolean counter, boolean gauge) {
        if (name.isEmpty() || name.length() + unit.length() > IngestLimits.LABEL_LENGTH) {
            throw new BadInputException(
                    "a metric's name is empty, or longer than " + IngestLimits.LABEL_LENGTH + " characters");
        }
        List<String> words = new ArrayList<>(Arrays.asList(ODD_CHARACTERS.split(name)));
        String[] units = ANNOTATION.matcher(unit).replaceAll("").split("/", 2);
        if (counter) {
            words.removeIf("total"::equals);
        }
        String main = units[0].equals("1") ? (gauge && units.length == 1 ? "ratio" : "") : word(units[0].strip());
        if (!main.isEmpty() && !words.contains(main)) {
            words.add(main);
        }
        if (units.length > 1 && !units[1].isBlank()) {
            words.add("per_"
                    + (units[1].equals("m") ? "minute" : word(units[1].strip()).replaceAll("s$", "")));
        }
        if (counter) {
            words.add("total");
        }
        return String.join("_", words);
    }

    private static String word(String unit) {
        return switch (unit) {
            case "ns" -> "nanoseconds";
            case "us" -> "microseconds";
            case "ms" -> "milliseconds";
            case "s" -> "seconds";
            case "min" -> "minutes";
            case "h" -> "hours";
            case "d" -> "days";
            case "By" -> "bytes";
            case "KiBy" -> "kibibytes";
            case "MiBy" -> "mebibytes";
            case "%" -> "percent";
            case "Hz" -> "hertz";
            default -> ODD_CHARACTERS.matcher(unit).replaceAll("_");
        };
    }
}
