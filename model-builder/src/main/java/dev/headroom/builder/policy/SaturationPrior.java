package dev.headroom.builder.policy;

import dev.headroom.contracts.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * What recordings of real programs say of a processor's demand between light load and saturation.
 * {@code benchmarks/run FitPrior} fits it to {@code benchmarks/recordings}.
 *
 * @param fall by how much the logarithm of a falling demand still falls, per unit of utilization never seen
 * @param spread the standard error of the logarithm of capacity, per unit of utilization never seen
 * @param overhead with its deviation, the slope of falling demands within the loads seen
 */
public record SaturationPrior(double fall, double spread, double overhead, double overheadDeviation) {
    public static final String FILE = "saturation-prior.json";
    public static final SaturationPrior FITTED = read();

    private static SaturationPrior read() {
        try (InputStream in = Objects.requireNonNull(SaturationPrior.class.getResourceAsStream(FILE))) {
            return Json.read(in.readAllBytes(), SaturationPrior.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
