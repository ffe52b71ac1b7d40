package dev.headroom.benchmarks.real;

import dev.headroom.benchmarks.real.StudiedProgram.Target;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/**
 * All that a program exports, scraped each second, as one table. Periods are joined end to end, and what the counters
 * gained between them is taken out, so the table holds no trace of the saturating runs.
 */
final class ScrapeLog {
    private static final Pattern SAMPLE = Pattern.compile("([\\w:]+)(?:\\{(.*?),?})? ([-+.\\deE]+)");
    private static final Pattern COUNTER = Pattern.compile(".*_(total|count|sum|bucket)");

    /** The program's host is its core. The other core's series show only the load generator. */
    private static final String LOAD_CORE = "cpu=\"0\"";

    private final List<Target> targets;
    private final Instant start = Instant.now();
    private final List<Map<String, Double>> rows = new ArrayList<>();
    private final Set<String> counters = new HashSet<>();

    ScrapeLog(List<Target> targets) {
        this.targets = targets;
    }

    void recordPeriod(int seconds) throws IOException, InterruptedException {
        long begun = System.nanoTime();
        Map<String, Double> first = scrape();
        if (rows.isEmpty()) {
            rows.add(first);
        }
        Map<String, Double> last = rows.get(rows.size() - 1);
        Map<String, Double> gained = new HashMap<>(first);
        gained.keySet().retainAll(counters);
        gained.replaceAll((series, value) -> value - last.getOrDefault(series, 0.0));
        for (int second = 1; second <= seconds; second++) {
            TimeUnit.NANOSECONDS.sleep(begun + TimeUnit.SECONDS.toNanos(second) - System.nanoTime());
            Map<String, Double> row = scrape();
            row.replaceAll((series, value) -> value - gained.getOrDefault(series, 0.0));
            rows.add(row);
        }
    }

    void write(Path file) throws IOException {
        Set<String> columns = new LinkedHashSet<>();
        rows.forEach(row -> columns.addAll(row.keySet()));
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_8)) {
            out.write("time");
            for (String series : columns) {
                out.write(",\"" + series.replace("\"", "\"\"") + "\"");
            }
            for (int i = 0; i < rows.size(); i++) {
                out.write("\n" + Instant.ofEpochSecond(start.getEpochSecond() + i));
                for (String series : columns) {
                    Double value = rows.get(i).get(series);
                    out.write(value == null ? "," : "," + Math.rint(value * 1e6) / 1e6);
                }
            }
            out.write("\n");
        }
    }

    private Map<String, Double> scrape() throws IOException {
        Map<String, Double> row = new LinkedHashMap<>();
        for (Target target : targets) {
            try (InputStream body =
                    target.uri().toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
                read(new String(body.readAllBytes(), StandardCharsets.UTF_8), target, row);
            }
        }
        return row;
    }

    private void read(String text, Target target, Map<String, Double> row) {
        String type = "";
        for (String line : text.split("\n", -1)) {
            Matcher sample = SAMPLE.matcher(line);
            if (line.startsWith("# TYPE ")) {
                type = line.substring(line.lastIndexOf(' ') + 1);
            } else if (sample.matches() && !line.contains(LOAD_CORE)) {
                String own = sample.group(2) == null ? "" : sample.group(2) + ",";
                String series = "%s{%sinstance=\"host-1:%d\",job=\"%s\"}"
                        .formatted(sample.group(1), own, target.port(), target.job());
                row.put(series, Double.parseDouble(sample.group(3)));
                if (type.equals("counter")
                        || (!type.equals("gauge")
                                && COUNTER.matcher(sample.group(1)).matches())) {
                    counters.add(series);
                }
            }
        }
    }
}
