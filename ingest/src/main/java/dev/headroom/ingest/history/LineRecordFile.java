package dev.headroom.ingest.history;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A file with a record on each line: JSON Lines, the Prometheus text format, OpenMetrics or line protocol. */
record LineRecordFile(HistoryFile file, Decoder decoder) implements HistoryFormat {
    private static final Pattern METADATA = Pattern.compile("(?m)^# (TYPE|HELP) \\S+ |^# EOF");
    private static final int TRIED_LINES = 20;

    /** Recognises the formats other than JSON, by whether most of the first lines can be read. */
    static Optional<LineRecordFile> recognise(HistoryFile file, String head) {
        if (METADATA.matcher(head).find()) {
            return Optional.of(new LineRecordFile(file, Decoders.exposition(Map.of())));
        }
        List<String> lines = head.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .limit(TRIED_LINES)
                .toList();
        long read = lines.stream()
                .map(line -> Decoders.record().decode(line.getBytes(StandardCharsets.UTF_8), "", Instant.EPOCH))
                .filter(decoded -> !decoded.samples().isEmpty())
                .count();
        return 2 * read > lines.size() ? Optional.of(new LineRecordFile(file, Decoders.record())) : Optional.empty();
    }

    @Override
    public SampleCursor.Rows open(Consumer<Rejection> rejections) throws IOException {
        BufferedReader in = file.open();
        Instant saved = file.saved();
        long[] number = {0};
        return to -> {
            String line = in.readLine();
            if (line == null) {
                in.close();
                return false;
            }
            number[0]++;
            DecodedBody decoded = decoder.decode(line.getBytes(StandardCharsets.UTF_8), "", saved);
            to.addAll(decoded.samples());
            decoded.rejections()
                    .forEach(bad -> rejections.accept(Rejections.of(file.place(number[0]), bad.reason(), bad.input())));
            return true;
        };
    }
}
