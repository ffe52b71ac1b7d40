package dev.headroom.ingest.history;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.SampleSink;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.TextDecoder;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One file of a history. Its format is known by its first lines, never by its name. */
final class HistoryFile {
    private static final int HEAD_CHARS = 1 << 20;
    private static final int HEAD_LINES = 500;

    private final Path given;
    private final HistoryOptions options;
    private final TemporaryResources temporaries;
    private Path path;

    HistoryFile(Path path, HistoryOptions options, TemporaryResources temporaries) {
        this.given = path;
        this.path = path;
        this.options = options;
        this.temporaries = temporaries;
    }

    String name() {
        return given.toString();
    }

    HistoryOptions options() {
        return options;
    }

    /** The time of samples that have none. */
    Instant saved() throws IOException {
        return Files.getLastModifiedTime(path).toInstant();
    }

    BufferedReader open() throws IOException {
        InputStream bytes = temporaries.own(Files.newInputStream(path));
        return new BufferedReader(
                TextDecoder.open(bytes, Objects.requireNonNullElse(options.encoding(), StandardCharsets.UTF_8)),
                1 << 14);
    }

    BadInputException problem(long line, String cause) {
        return new BadInputException(place(line) + ": " + cause);
    }

    String place(long line) {
        return name() + (line > 0 ? ":" + line : "");
    }

    SampleCursor inOrder(SampleSink sink) {
        try {
            copyIfPipe();
            HistoryFormat format = recognise(sink);
            boolean inOrder = format.isInOrder();
            List<Rejection> first = new ArrayList<>();
            SampleCursor cursor = SampleCursor.of(format.open(rejection -> {
                if (first.isEmpty()) {
                    first.add(rejection);
                }
                sink.reject(rejection);
            }));
            return nonEmpty(
                    inOrder ? cursor : new ExternalSampleSorter(temporaries, ExternalSampleSorter.RUN).sort(cursor),
                    first);
        } catch (IOException | UncheckedIOException e) {
            throw unreadable(e);
        }
    }

    /** A pipe can be read only once, and a file is read twice. */
    private void copyIfPipe() throws IOException {
        if (Files.exists(given) && !Files.isRegularFile(given) && !Files.isDirectory(given)) {
            path = temporaries.file();
            try (InputStream in = new FileInputStream(given.toFile());
                    OutputStream out = Files.newOutputStream(path)) {
                in.transferTo(out);
            }
        }
    }

    private SampleCursor nonEmpty(SampleCursor cursor, List<Rejection> rejections) throws IOException {
        Sample first = cursor.next();
        if (first == null) {
            throw rejections.isEmpty()
                    ? problem(0, "holds no samples.")
                    : new BadInputException(rejections.get(0).source() + ": "
                            + rejections.get(0).reason() + ". No sample in the file could be read.");
        }
        Deque<Sample> peeked = new ArrayDeque<>(List.of(first));
        return new SampleCursor() {
            @Override
            public @Nullable Sample next() {
                try {
                    return peeked.isEmpty() ? cursor.next() : peeked.pop();
                } catch (IOException | UncheckedIOException e) {
                    throw unreadable(e);
                }
            }

            @Override
            public void fill(SampleGroup to, int size) {
                if (!peeked.isEmpty() && to.size() < size) {
                    to.add(peeked.pop());
                }
                try {
                    cursor.fill(to, size);
                } catch (IOException | UncheckedIOException e) {
                    throw unreadable(e);
                }
            }
        };
    }

    private HistoryFormat recognise(SampleSink sink) throws IOException {
        String head = head();
        if (head.isBlank()) {
            throw problem(0, "is empty.");
        }
        if (head.stripLeading().matches("(?s)(\\{\\s*[\"}]|\\[\\s*[\\[{\\]]).*")) {
            return JsonFile.recognise(this, head);
        }
        if (SarFile.isSar(head)) {
            return new SarFile(this, head);
        }
        Optional<LineRecordFile> lines = LineRecordFile.recognise(this, head);
        return lines.isPresent() ? lines.get() : CsvFile.recognise(this, head, sink::note);
    }

    private String head() throws IOException {
        try (BufferedReader in = open()) {
            StringBuilder head = new StringBuilder();
            for (int c = in.read(), lines = 0; c >= 0 && needsMore(head.length(), lines); c = in.read()) {
                head.append((char) c);
                lines += c == '\n' ? 1 : 0;
            }
            return head.toString();
        }
    }

    /** A very wide table needs a few rows under its header, however long they are. */
    private static boolean needsMore(int chars, int lines) {
        return lines < HEAD_LINES && chars < (lines < 10 ? 8 * HEAD_CHARS : HEAD_CHARS);
    }

    private BadInputException unreadable(Exception failure) {
        IOException cause =
                failure instanceof UncheckedIOException wrapped ? wrapped.getCause() : (IOException) failure;
        if (cause instanceof CharacterCodingException) {
            return problem(
                    0,
                    "is not UTF-8 text. Export a workbook as CSV; for a legacy code page, name it, as in --encoding windows-1252.");
        }
        if (cause instanceof JsonProcessingException json) {
            return problem(
                    json.getLocation() == null ? 0 : json.getLocation().getLineNr(),
                    "not valid JSON: " + JsonSyntax.cause(json));
        }
        return problem(0, cause == null ? "cannot be read." : TextDecoder.cause(given, cause));
    }
}
