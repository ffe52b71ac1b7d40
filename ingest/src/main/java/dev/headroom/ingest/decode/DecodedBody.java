package dev.headroom.ingest.decode;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Sample;
import java.util.List;
import java.util.Optional;

/**
 * What a body held.
 *
 * @param samples in order of time
 * @param rejections the first of the parts that were refused
 * @param refused how many parts were refused
 */
public record DecodedBody(
        List<Sample> samples, List<Rejection> rejections, int refused, Verdict verdict, Written written) {
    static final String SERVER_WARNS = "the server warns that its answer may be incomplete: ";

    public enum Verdict {
        /** Though parts of it may have been refused. */
        READ,
        /** The one rejection says why. */
        MALFORMED,
        /** The one rejection names the limit. */
        TOO_LARGE
    }

    /** The counts for the {@code X-Prometheus-Remote-Write-*-Written} headers. Exemplars are never kept. */
    public record Written(int samples, int histograms, int exemplars) {}

    /** Why nothing in the body could be read, or empty if something could, or if there was nothing to read. */
    public Optional<String> failure() {
        return rejections.stream()
                .map(Rejection::reason)
                .filter(reason -> samples.isEmpty() && !reason.startsWith(SERVER_WARNS))
                .findFirst();
    }
}
