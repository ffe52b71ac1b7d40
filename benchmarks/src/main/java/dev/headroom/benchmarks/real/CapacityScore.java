package dev.headroom.benchmarks.real;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Projection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;

/** One stated capacity against the throughput at which the system really saturated. */
record CapacityScore(String name, double truth, Estimate capacity, boolean validated, String bottleneck) {
    /** Of a measured saturation. An interval that comes this near holds it. */
    private static final double NOISE = 0.05;

    private static final double CLOSE = 0.15;

    static CapacityScore of(String name, double truth, Projection answer) {
        Projection.Capacity capacity = answer.capacity();
        return new CapacityScore(
                name,
                truth,
                capacity == null ? Estimate.exactly(0) : capacity.throughput(),
                answer.validated(),
                Objects.requireNonNullElse(answer.bottleneck(), "-"));
    }

    double error() {
        return capacity.value() / truth - 1;
    }

    double high() {
        return Objects.requireNonNullElse(capacity.high(), Double.POSITIVE_INFINITY);
    }

    boolean held() {
        return capacity.low() <= truth * (1 + NOISE) && high() >= truth * (1 - NOISE);
    }

    boolean overpromised() {
        return validated && capacity.low() > truth * (1 + NOISE);
    }

    static String table(List<CapacityScore> scores) {
        StringBuilder text = new StringBuilder(
                "| Program | Saturation | Capacity | 90% interval | Error | Status | Fills first |\n|---|---|---|---|---|---|---|\n");
        for (CapacityScore score : scores) {
            text.append(String.format(
                    Locale.ROOT,
                    "| %s | %.0f | %.0f | %.0f to %.0f%s | %+.0f%% | %s | %s |%n",
                    score.name,
                    score.truth,
                    score.capacity.value(),
                    score.capacity.low(),
                    score.high(),
                    score.held() ? "" : ", missed",
                    100 * score.error(),
                    score.validated ? "validated" : "provisional",
                    score.bottleneck));
        }
        return text + "\n" + summary(scores) + "\n";
    }

    static String summary(List<CapacityScore> scores) {
        return String.format(
                Locale.ROOT,
                "Of %d: median error %.1f%%, within 15%% %d, interval holds %d, median high/low %.2f, validated %d, overpromised %d.",
                scores.size(),
                100 * medianError(scores),
                count(scores, score -> Math.abs(score.error()) <= CLOSE),
                count(scores, CapacityScore::held),
                Recording.median(scores.stream()
                        .map(score -> score.high() / score.capacity.low())
                        .toList()),
                count(scores, CapacityScore::validated),
                count(scores, CapacityScore::overpromised));
    }

    static double medianError(List<CapacityScore> scores) {
        return Recording.median(
                scores.stream().map(score -> Math.abs(score.error())).toList());
    }

    static long count(List<CapacityScore> scores, Predicate<CapacityScore> test) {
        return scores.stream().filter(test).count();
    }
}
