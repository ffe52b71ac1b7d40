package dev.headroom.app.cli;

import dev.headroom.queueing.file.SavedModel;
import dev.headroom.solver.curve.Bound;
import java.util.List;
import java.util.Locale;

/** The objectives of a question about a model file. */
final class Objectives {
    private Objectives() {}

    /** Those of the {@code --objective} flags, or without any, those that the file states. */
    static List<Bound> of(List<String> flags, SavedModel saved) {
        if (!flags.isEmpty()) {
            return flags.stream()
                    .flatMap(text -> Bound.parse(text, saved.model()).stream())
                    .toList();
        }
        return saved.objectives().stream()
                .map(stated -> new Bound(
                        stated.workload(),
                        Bound.Statistic.valueOf(stated.statistic().toUpperCase(Locale.ROOT)),
                        stated.seconds()))
                .toList();
    }
}
