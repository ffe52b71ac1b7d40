package dev.headroom.ingest.history;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.time.TimestampParser;
import dev.headroom.queueing.document.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The tables that {@code sadf -d} and {@code sar} print. */
final class SarFile implements HistoryFormat {
    private static final Pattern BANNER = Pattern.compile("(?m)^Linux \\S+ \\((\\S+)\\)\\s+(\\d[\\d/.-]+)\\s");
    private static final Pattern HEADER = Pattern.compile("(?im)^[ \"]*# hostname[ \"]*([;,\\t])[ \"]*interval");
    private static final Pattern ROW = Pattern.compile("(\\d\\d:\\d\\d:\\d\\d(?: [AP]M)?)\\s+(\\S.*)");
    private static final Pattern FIGURE = Pattern.compile("-?\\d+([.,]\\d+)?([eE][-+]?\\d+)?");
    private static final long DAY_MILLIS = 86_400_000;

    private final HistoryFile file;
    private final boolean report;

    SarFile(HistoryFile file, String head) {
        this.file = file;
        this.report = isReport(head);
    }

    static boolean isSar(String head) {
        return HEADER.matcher(head).find() || isReport(head);
    }

    private static boolean isReport(String head) {
        return BANNER.matcher(head.stripLeading()).lookingAt();
    }

    @Override
    public boolean isInOrder() {
        return false;
    }

    @Override
    public SampleCursor.Rows open(Consumer<Rejection> rejections) throws IOException {
        BufferedReader in = file.open();
        Tables tables = new Tables();
        return to -> {
            String line = in.readLine();
            try {
                if (line != null) {
                    tables.read(line.strip(), to);
                }
            } catch (BadInputException e) {
                rejections.accept(
                        Rejections.of(file.place(tables.line), String.valueOf(e.getMessage()), String.valueOf(line)));
            }
            return line != null;
        };
    }

    private final class Tables {
        private final SarNames names = new SarNames();
        private final TimestampParser times =
                new TimestampParser(file.options().dateOrder(), file.options().zone());
        private List<String> columns = List.of();
        private String separator = ";";
        private String host = "";
        private String date = "";
        private long previous;
        private long line;

        void read(String text, List<Sample> to) {
            line++;
            Matcher header = HEADER.matcher(text);
            if (report) {
                reportLine(text, to);
            } else if (header.lookingAt()) {
                separator = header.group(1);
                columns = afterTime(cells(text));
            } else {
                String[] cells = cells(text);
                if (cells.length == columns.size() + 3 && !cells[1].equals("-1")) {
                    host = cells[0];
                    times.survey(cells[2]);
                    row(afterTime(cells), times.millis(cells[2]), to);
                }
            }
        }

        /** A report gives its date once, in sar's own order, and each of its tables may run past midnight. */
        private void reportLine(String text, List<Sample> to) {
            Matcher banner = BANNER.matcher(text);
            Matcher row = ROW.matcher(text);
            if (banner.lookingAt()) {
                host = banner.group(1);
                date = banner.group(2);
                times.survey(date);
            } else if (row.matches() && !text.contains("RESTART")) {
                List<String> cells = List.of(row.group(2).split("\\s+"));
                long millis = times.millis(date + " " + row.group(1));
                if (cells.stream().noneMatch(FIGURE.asMatchPredicate())) {
                    previous = cells.equals(columns) ? previous : millis;
                    columns = cells;
                } else if (cells.size() == columns.size()) {
                    previous = millis < previous - DAY_MILLIS / 24 ? millis + DAY_MILLIS : millis;
                    row(cells, previous, to);
                }
            }
        }

        private String[] cells(String text) {
            return Arrays.stream(text.split(separator))
                    .map(cell -> cell.replace("\"", "").strip())
                    .toArray(String[]::new);
        }

        private static List<String> afterTime(String[] cells) {
            return Arrays.stream(cells).skip(3).toList();
        }

        private void row(List<String> cells, long millis, List<Sample> to) {
            int key = IntStream.range(0, columns.size())
                    .filter(i -> SarNames.table(columns.get(i)).isPresent())
                    .findFirst()
                    .orElse(-1);
            SarNames.Table table = key < 0
                    ? SarNames.Table.HOST
                    : SarNames.table(columns.get(key)).orElseThrow();
            for (int i = 0; i < cells.size(); i++) {
                if (i != key && FIGURE.matcher(cells.get(i)).matches()) {
                    Series series = names.series(host, table, key < 0 ? "" : cells.get(key), columns.get(i));
                    to.add(new Sample(
                            series, millis, Double.parseDouble(cells.get(i).replace(',', '.'))));
                } else if (i != key && columns.get(i).startsWith("%") && !CellNumberParser.isBlank(cells.get(i))) {
                    throw new BadInputException(
                            "under " + columns.get(i) + ", \"" + cells.get(i) + "\" is not a number");
                }
            }
        }
    }
}
