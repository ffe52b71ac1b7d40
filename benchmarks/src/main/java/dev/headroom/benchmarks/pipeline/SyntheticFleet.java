package dev.headroom.benchmarks.pipeline;

import com.google.protobuf.CodedOutputStream;
import dev.headroom.ingest.Series;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.xerial.snappy.Snappy;

/**
 * The counters of many systems of 100 series each, every one of them selected: 4 pods, each with the count and the time
 * of 11 routes and the busy time of 3 resources. Load follows a daily cycle, and each route has a faster one of its own.
 */
final class SyntheticFleet {
    static final int SERIES = 100;
    static final long STEP_MILLIS = 15_000;

    private static final int PODS = 4;
    private static final int ROUTES = 11;
    private static final int RESOURCES = 3;
    private static final int PER_POD = 2 * ROUTES + RESOURCES;
    private static final double STEP_SECONDS = STEP_MILLIS / 1000.0;

    private final double[][] totals;
    /** By system and series, its labels as remote write has them. The sender shares its cores with what it measures. */
    private final byte[][][] encodedLabels;

    private final SplittableRandom random = new SplittableRandom(1);

    SyntheticFleet(int systems) {
        totals = new double[systems][SERIES];
        encodedLabels = new byte[systems][0][];
    }

    int systems() {
        return totals.length;
    }

    String config() {
        StringBuilder yaml = new StringBuilder("version: 1\nsystems:\n");
        for (int system = 0; system < totals.length; system++) {
            yaml.append("""
                      s%1$d:
                        window: 1m
                        workloads:
                          "{uri}": {completions: 'requests_total{job="s%1$d"}', timeSpent: 'request_seconds_total{job="s%1$d"}'}
                        resources:
                    """.formatted(system));
            for (int r = 0; r < RESOURCES; r++) {
                yaml.append(
                        "      r%2$d: {busy: 'busy_seconds_total{job=\"s%1$d\",resource=\"r%2$d\"}', servers: %3$d}\n"
                                .formatted(system, r, PODS));
            }
        }
        return yaml.toString();
    }

    /** Sorted by name, as remote write demands. */
    static Map<String, String> labels(int system, int series) {
        int slot = series % PER_POD;
        Map<String, String> labels = new TreeMap<>(
                Map.of("job", "s" + system, "pod", "s" + system + "-" + series / PER_POD, "namespace", "production"));
        labels.put(
                "__name__",
                slot < ROUTES ? "requests_total" : slot < 2 * ROUTES ? "request_seconds_total" : "busy_seconds_total");
        labels.put(
                slot < 2 * ROUTES ? "uri" : "resource",
                slot < 2 * ROUTES ? "/route/" + slot % ROUTES : "r" + (slot - 2 * ROUTES));
        return labels;
    }

    static Series series(int system, int index) {
        Map<String, String> labels = labels(system, index);
        return Series.of(Objects.requireNonNull(labels.get("__name__")), labels);
    }

    /** Moves a system on by one scrape, and returns its counters. */
    double[] advance(int system, long millis) {
        double[] counters = totals[system];
        double hours = millis / 3.6e6;
        for (int base = 0; base < SERIES; base += PER_POD) {
            double[] counts = new double[ROUTES];
            double[] busy = new double[RESOURCES];
            for (int route = 0; route < ROUTES; route++) {
                double mean = 2
                        * STEP_SECONDS
                        * (1 + 0.3 * Math.sin(hours * Math.PI / 12))
                        * (1 + 0.5 * Math.sin(hours * (7 + route) + system));
                counts[route] = Math.max(0, Math.rint(random.nextGaussian(mean, Math.sqrt(mean))));
                counters[base + route] += counts[route];
                for (int r = 0; r < RESOURCES; r++) {
                    busy[r] += counts[route] * demand(route, r) * random.nextDouble(0.9, 1.1);
                }
            }
            for (int r = 0; r < RESOURCES; r++) {
                counters[base + 2 * ROUTES + r] += busy[r];
                for (int route = 0; route < ROUTES; route++) {
                    double stretch = 1 / (1 - Math.pow(Math.min(0.9, busy[r] / STEP_SECONDS), PODS));
                    counters[base + ROUTES + route] +=
                            counts[route] * demand(route, r) * stretch * random.nextDouble(0.9, 1.1);
                }
            }
        }
        return counters;
    }

    private static double demand(int route, int resource) {
        return 0.004 * (1 + (route * 7 + resource * 3) % 5) / (1 + resource);
    }

    /** The next scrape of some systems as one remote write 1.0 request, with a sample for each series as Prometheus sends them. */
    byte[] remoteWrite(int firstSystem, int count, long millis) throws IOException {
        return Snappy.compress(message(request -> {
            for (int system = firstSystem; system < firstSystem + count; system++) {
                double[] counters = advance(system, millis);
                for (int series = 0; series < SERIES; series++) {
                    request.writeByteArray(1, timeSeries(encodedLabels(system)[series], counters[series], millis));
                }
            }
        }));
    }

    private byte[][] encodedLabels(int system) throws IOException {
        if (encodedLabels[system].length == 0) {
            encodedLabels[system] = new byte[SERIES][];
            for (int series = 0; series < SERIES; series++) {
                encodedLabels[system][series] = encoded(labels(system, series));
            }
        }
        return encodedLabels[system];
    }

    private static byte[] encoded(Map<String, String> labels) throws IOException {
        return message(series -> {
            for (Map.Entry<String, String> label : labels.entrySet()) {
                series.writeByteArray(1, message(pair -> {
                    pair.writeString(1, label.getKey());
                    pair.writeString(2, label.getValue());
                }));
            }
        });
    }

    private static byte[] timeSeries(byte[] labels, double value, long millis) throws IOException {
        return message(series -> {
            series.writeRawBytes(labels);
            series.writeByteArray(2, message(sample -> {
                sample.writeDouble(1, value);
                sample.writeInt64(2, millis);
            }));
        });
    }

    private interface Fields {
        void write(CodedOutputStream out) throws IOException;
    }

    private static byte[] message(Fields fields) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes, 64);
        fields.write(out);
        out.flush();
        return bytes.toByteArray();
    }
}
