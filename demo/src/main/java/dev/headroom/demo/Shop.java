package dev.headroom.demo;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A small real shop on loopback: a web tier and a search tier, each in a process of its own. */
public final class Shop implements AutoCloseable {
    private record Tier(Process process, URI address) {
        void stop() {
            process.destroyForcibly().onExit().join();
        }
    }

    private final Tier search;
    private final Tier web;

    private Shop(Tier search, Tier web) {
        this.search = search;
        this.web = web;
    }

    public static Shop start() throws IOException {
        Tier search = launch(SearchTier.class, List.of());
        try {
            return new Shop(
                    search, launch(WebTier.class, List.of(search.address().toString())));
        } catch (IOException e) {
            search.stop();
            throw e;
        }
    }

    private static Tier launch(Class<?> main, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                // Compiling early and once keeps the JIT's own CPU time out of the first minutes.
                "-XX:TieredStopAtLevel=1",
                "-XX:CompileThresholdScaling=0.1",
                "-Dsun.net.httpserver.nodelay=true",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(arguments);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        BufferedReader output =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8));
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.matches("\\d+")) {
                return new Tier(process, URI.create("http://127.0.0.1:" + line));
            }
        }
        throw new IOException("the shop's " + main.getSimpleName() + " did not start.");
    }

    public URI web() {
        return web.address();
    }

    public URI search() {
        return search.address();
    }

    @Override
    public void close() {
        web.stop();
        search.stop();
    }
}
