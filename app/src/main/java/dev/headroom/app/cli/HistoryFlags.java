package dev.headroom.app.cli;

import dev.headroom.ingest.history.HistoryOptions;
import dev.headroom.ingest.time.DateOrder;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a history file leaves open. */
final class HistoryFlags {
    @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "The order of dates such as 01/02/2027.")
    private @Nullable String dateOrder;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark of numbers such as 1,234.")
    private @Nullable String decimalMark;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "The zone of times that name none (default: UTC).")
    private @Nullable ZoneId zone;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of files that mark none (default: UTF-8).")
    private @Nullable Charset encoding;

    HistoryOptions options() {
        return new HistoryOptions(
                choice("--date-order", dateOrder, DateOrder.values()),
                choice("--decimal", decimalMark, HistoryOptions.DecimalMark.values()),
                zone,
                encoding);
    }

    private static <E extends Enum<E>> @Nullable E choice(String flag, @Nullable String given, E[] options) {
        if (given == null) {
            return null;
        }
        return Arrays.stream(options)
                .filter(option -> option.name().equalsIgnoreCase(given))
                .findFirst()
                .orElseThrow(() -> new BadInputException(flag + " cannot be \"" + given + "\". "
                        + SpellingSuggestions.hint(
                                given,
                                Arrays.stream(options)
                                        .map(SpellingSuggestions::word)
                                        .toList())));
    }
}
