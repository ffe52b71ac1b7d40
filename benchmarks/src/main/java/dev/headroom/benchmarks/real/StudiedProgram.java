package dev.headroom.benchmarks.real;

import java.net.URI;
import java.util.List;

/**
 * A real program that {@code benchmarks/programs/start} can run.
 *
 * @param warmUpSeconds how long it is kept saturated before anything is measured
 */
record StudiedProgram(
        String name, String about, RequestClient.Factory clients, int warmUpSeconds, List<Target> targets) {
    /** Where some of its metrics are scraped, and under which job. */
    record Target(String job, int port, String path) {
        URI uri() {
            return URI.create("http://127.0.0.1:" + port + path);
        }
    }
}
