package dev.headroom.ingest.history;

import dev.headroom.ingest.time.DateOrder;
import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a file does not say about itself. Each is null unless the user has said.
 *
 * @param zone of times that name none; UTC is assumed
 * @param encoding of files without a byte-order mark; UTF-8 is assumed
 */
public record HistoryOptions(
        @Nullable DateOrder dateOrder,
        @Nullable DecimalMark decimalMark,
        @Nullable ZoneId zone,
        @Nullable Charset encoding) {
    public static final HistoryOptions NONE = new HistoryOptions(null, null, null, null);

    public enum DecimalMark {
        POINT,
        COMMA
    }
}
