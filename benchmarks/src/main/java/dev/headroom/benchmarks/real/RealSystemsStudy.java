package dev.headroom.benchmarks.real;

import dev.headroom.builder.policy.SaturationPrior;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Scores capacity on the recordings of real programs, each under a prior that was fitted without it. Folders of other
 * recordings may be named instead, and are scored under the prior that Headroom ships.
 */
public final class RealSystemsStudy {
    private RealSystemsStudy() {}

    public static void main(String[] folders) throws IOException {
        if (folders.length == 0) {
            System.out.println(CapacityScore.table(leavingOneOut(RecordedSystem.readAll(RecordPrograms.RECORDINGS))));
        }
        for (String folder : folders) {
            System.out.println(CapacityScore.table(RecordedSystem.readAll(Path.of(folder)).stream()
                    .map(system -> score(system, SaturationPrior.FITTED))
                    .toList()));
        }
    }

    static List<CapacityScore> leavingOneOut(List<RecordedSystem> systems) {
        List<FitPrior.Sample> samples = FitPrior.samples(systems);
        return systems.stream()
                .map(system -> score(
                        system,
                        FitPrior.fit(samples.stream()
                                .filter(sample -> !sample.name().equals(system.name()))
                                .toList())))
                .toList();
    }

    private static CapacityScore score(RecordedSystem system, SaturationPrior prior) {
        return CapacityScore.of(system.name(), system.measured().saturation(), system.analyze(prior));
    }
}
