package dev.headroom.app.cli;

import dev.headroom.ingest.source.SourceCredentials;
import dev.headroom.queueing.document.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for reaching a Prometheus or a scrape target. Secrets come from files or the environment. */
final class SourceAccessFlags {

    @Option(
            names = "--bearer-token-file",
            paramLabel = "FILE",
            description = "A token for the metric sources; or set HEADROOM_SOURCE_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--basic-auth-file",
            paramLabel = "FILE",
            description = "user:password for the metric sources; or set HEADROOM_SOURCE_BASIC_AUTH.")
    private @Nullable Path basicFile;

    @Option(
            names = "--tenant",
            paramLabel = "ID",
            description = "The X-Scope-OrgID header, for Mimir, Cortex and the like.")
    private @Nullable String tenant;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            description = "The PEM certificates to trust for the metric sources.")
    private @Nullable Path certificateAuthority;

    @Option(
            names = "--header-file",
            paramLabel = "FILE",
            description = "Further headers for the metric sources, one \"Name: value\" a line.")
    private @Nullable Path headerFile;

    SourceCredentials access() {
        Supplier<String> token = secret(tokenFile, "HEADROOM_SOURCE_TOKEN");
        Supplier<String> basic = secret(basicFile, "HEADROOM_SOURCE_BASIC_AUTH");
        boolean bearer = !token.get().isEmpty();
        if (basic.get().isEmpty()) {
            return new SourceCredentials(
                    () -> bearer ? "Bearer " + token.get() : "", tenant, certificateAuthority, headers());
        }
        if (bearer) {
            throw new BadInputException(
                    "Both a bearer token and basic auth are given for the metric sources. Keep one.");
        }
        return new SourceCredentials(
                () -> SourceCredentials.basic(basic.get()), tenant, certificateAuthority, headers());
    }

    private Map<String, String> headers() {
        Map<String, String> headers = new LinkedHashMap<>();
        List<String> lines =
                headerFile == null ? List.of() : Secrets.in(headerFile).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String[] header = lines.get(i).split(":", 2);
            if (header.length == 2) {
                headers.put(header[0].strip(), header[1].strip());
            } else if (!lines.get(i).isBlank()) {
                throw new BadInputException(
                        headerFile + ":" + (i + 1) + ": is not a header. Write it as \"Name: value\".");
            }
        }
        return headers;
    }

    private static Supplier<String> secret(@Nullable Path file, String variable) {
        return () -> file == null ? Secrets.named(variable).orElse("") : Secrets.in(file);
    }
}
