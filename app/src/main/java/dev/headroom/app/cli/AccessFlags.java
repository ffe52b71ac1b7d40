package dev.headroom.app.cli;

import dev.headroom.ingest.source.Access;
import dev.headroom.queueing.document.BadInputException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for reaching a Prometheus or a scrape target. Secrets come from files or the environment. */
final class AccessFlags {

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

    Access access() {
        Supplier<String> token = secret(tokenFile, "HEADROOM_SOURCE_TOKEN");
        Supplier<String> basic = secret(basicFile, "HEADROOM_SOURCE_BASIC_AUTH");
        boolean bearer = !token.get().isEmpty();
        if (basic.get().isEmpty()) {
            return new Access(() -> bearer ? "Bearer " + token.get() : "", tenant, certificateAuthority);
        }
        if (bearer) {
            throw new BadInputException(
                    "Both a bearer token and basic auth are given for the metric sources. Keep one.");
        }
        return new Access(() -> Access.basic(basic.get()), tenant, certificateAuthority);
    }

    private static Supplier<String> secret(@Nullable Path file, String variable) {
        return () -> file == null ? Secrets.named(variable).orElse("") : Secrets.in(file);
    }
}
