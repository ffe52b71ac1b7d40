package dev.headroom.solver.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The dashboard's files. Its scripts and its style sheets are each joined into one; there is no build step. */
final class DashboardFiles {
    private static final List<String> STYLES = List.of("base.css", "parts.css", "charts.css");
    private static final List<String> SCRIPTS = List.of(
            "dom.js",
            "figures.js",
            "source.js",
            "chart.js",
            "curve.js",
            "forecast.js",
            "resources.js",
            "whatif.js",
            "outcome.js",
            "trust.js",
            "timeline.js",
            "system.js",
            "fleet.js",
            "main.js");

    private DashboardFiles() {}

    static String served() {
        return with(
                "<link rel=\"icon\" href=\"icon.svg\"><link rel=\"stylesheet\" href=\"dashboard.css\">",
                "<script src=\"dashboard.js\"></script>");
    }

    static String with(String head, String scripts) {
        String[] parts = resource("index.html").split("<!-- (head|scripts) -->");
        return parts[0] + head + parts[1] + scripts + parts[2];
    }

    static String styles() {
        return STYLES.stream().map(DashboardFiles::resource).collect(Collectors.joining("\n"));
    }

    static String script() {
        return SCRIPTS.stream()
                .map(DashboardFiles::resource)
                .collect(Collectors.joining("\n", "\"use strict\";\n", ""));
    }

    static String resource(String name) {
        try (InputStream bytes = Objects.requireNonNull(DashboardFiles.class.getResourceAsStream(name), name)) {
            return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
