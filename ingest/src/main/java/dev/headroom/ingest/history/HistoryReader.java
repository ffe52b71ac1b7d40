package dev.headroom.ingest.history;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.SampleSink;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Recorded metrics: any number of files of any known format, given as one stream in order of time. The memory that it
 * takes does not grow with their length.
 */
public final class HistoryReader {
    /** Enough that each system of a wide table gets many rows running, while its state is in the processor's cache. */
    private static final int GROUP = 100_000;

    private static final long PROGRESS_SAMPLES = 5_000_000;

    private final List<Path> files;
    private final HistoryOptions options;
    private final List<Selector> wanted;

    public HistoryReader(List<Path> files, HistoryOptions options) {
        this(files, options, List.of());
    }

    /** @param wanted those of a config, for which a header that differs only in letter case or spaces will do */
    public HistoryReader(List<Path> files, HistoryOptions options, List<Selector> wanted) {
        this.wanted = List.copyOf(wanted);
        this.files = List.copyOf(files);
        this.options = options;
    }

    /** Bad rows go to the sink as rejections. A file that cannot be read at all throws {@link BadInputException}. */
    public void read(SampleSink sink) throws IOException {
        try (TemporaryResources temporaries = new TemporaryResources()) {
            List<SampleCursor> cursors = new ArrayList<>();
            List<String> problems = new ArrayList<>();
            for (Path path : files) {
                try {
                    cursors.add(new HistoryFile(path, options, temporaries).inOrder(sink));
                } catch (BadInputException e) {
                    problems.addAll(e.problems());
                }
            }
            if (!problems.isEmpty()) {
                throw new BadInputException(problems);
            }
            send(MergingCursor.of(cursors), sink);
        }
    }

    private void send(SampleCursor cursor, SampleSink sink) throws IOException {
        HeaderAliases aliases = new HeaderAliases(wanted);
        long count = 0;
        SampleGroup group;
        do {
            group = new SampleGroup(GROUP + GROUP / 16);
            cursor.fill(group, GROUP);
            if (group.isEmpty()) {
                return;
            }
            aliases.apply(group, sink);
            sink.accept(group);
            count += group.size();
            if (count % PROGRESS_SAMPLES < group.size()) {
                sink.note("Read " + count / 1_000_000 + " million samples, up to "
                        + Instant.ofEpochMilli(group.millis(group.size() - 1)) + ".");
            }
        } while (group.size() >= GROUP);
    }
}
