package dev.headroom.benchmarks.fuzz;

import java.io.IOException;
import java.nio.file.Path;

/** What Jazzer calls: one parser, which may only read its input or refuse it with a reason. */
public final class FuzzTarget {
    private static final FuzzedParser PARSER = FuzzedParser.valueOf(System.getProperty("parser"));

    private FuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        for (String reason : PARSER.refusals(input, Path.of("."))) {
            if (reason.isBlank() || reason.equals("null")) {
                throw new IllegalStateException("A refusal gives no reason.");
            }
        }
    }
}
