package dev.headroom.benchmarks.real;

import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Fits the builder's {@link SaturationPrior} to the recordings, and writes it into the builder's sources. */
public final class FitPrior {
    private static final Path FILE =
            Path.of("model-builder/src/main/resources/dev/headroom/builder/policy", SaturationPrior.FILE);

    private static final double STEP = 0.2;

    /**
     * What one program whose demands fell says of the prior.
     *
     * @param fall the value that would have given its saturation exactly
     */
    record Sample(String name, double overhead, double fall) {}

    private FitPrior() {}

    public static void main(String[] arguments) throws IOException {
        List<Sample> samples = samples(RecordedSystem.readAll(RecordPrograms.RECORDINGS));
        samples.forEach(System.out::println);
        Files.writeString(FILE, Json.pretty(fit(samples)) + "\n");
        System.out.println(FILE + ": " + fit(samples));
    }

    static List<Sample> samples(List<RecordedSystem> systems) {
        return systems.stream().flatMap(system -> sample(system).stream()).toList();
    }

    static SaturationPrior fit(List<Sample> samples) {
        return new SaturationPrior(
                rounded(mean(samples, Sample::fall)),
                rounded(deviation(samples, Sample::fall)),
                rounded(mean(samples, Sample::overhead)),
                rounded(deviation(samples, Sample::overhead)));
    }

    /** The logarithm of capacity is a straight line in the fall, so two trials give the value that hits the truth. */
    private static Optional<Sample> sample(RecordedSystem system) {
        Projection answer = system.analyze(vague(1));
        Model model = answer.model();
        Resource bottleneck = model == null ? null : model.resources().get(answer.bottleneck());
        if (bottleneck == null || bottleneck.overhead() >= 0) {
            return Optional.empty();
        }
        double slope = (logCapacity(system.analyze(vague(1 + STEP))) - logCapacity(answer)) / STEP;
        double fall = 1 + (Math.log(system.measured().saturation()) - logCapacity(answer)) / slope;
        return slope > 0 ? Optional.of(new Sample(system.name(), bottleneck.overhead(), fall)) : Optional.empty();
    }

    /** It lets each recording show its own slope. */
    private static SaturationPrior vague(double fall) {
        return new SaturationPrior(fall, 0, -0.3, 0.3);
    }

    private static double logCapacity(Projection answer) {
        return Math.log(Objects.requireNonNull(answer.capacity()).throughput().value());
    }

    private static double mean(List<Sample> samples, ToDoubleFunction<Sample> value) {
        return samples.stream().mapToDouble(value).average().orElseThrow();
    }

    private static double deviation(List<Sample> samples, ToDoubleFunction<Sample> value) {
        double mean = mean(samples, value);
        double squares = samples.stream()
                .mapToDouble(value)
                .map(each -> (each - mean) * (each - mean))
                .sum();
        return Math.sqrt(squares / (samples.size() - 1));
    }

    private static double rounded(double value) {
        return Math.rint(1000 * value) / 1000;
    }
}
