package dev.headroom.ingest.history;

import dev.headroom.ingest.Series;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Names sysstat's figures the same in its three outputs: {@code %idle} under CPU is {@code sar_cpu_idle}, and
 * {@code rxkB/s} under IFACE is {@code sar_network_rxkB}. Values keep sysstat's units.
 */
final class SarNames {
    /** A table that has a row for each of several things. */
    record Table(String name, String label) {
        static final Table HOST = new Table("", "");
    }

    private final Map<List<String>, Series> known = new HashMap<>();

    static Optional<Table> table(String key) {
        return Optional.ofNullable(
                switch (key) {
                    case "CPU", "cpu" -> new Table("cpu_", "cpu");
                    case "DEV", "disk-device" -> new Table("disk_", "device");
                    case "IFACE", "iface" -> new Table("network_", "device");
                    default -> key.matches("[A-Z]{3,}") ? new Table(key.toLowerCase(Locale.ROOT) + "_", "item") : null;
                });
    }

    Series series(String host, Table table, String item, String column) {
        return known.computeIfAbsent(List.of(host, table.name(), item, column), unused -> {
            String figure = column.replaceAll("^%|/s$|-percent$", "")
                    .replace("avgqu-sz", "aqu-sz")
                    .replaceAll("\\W+", "_");
            String cpu = item.matches("-1([.,]0+)?") ? "all" : item;
            return Series.of("sar_" + table.name() + figure, Map.of("instance", host, table.label(), cpu));
        });
    }
}
