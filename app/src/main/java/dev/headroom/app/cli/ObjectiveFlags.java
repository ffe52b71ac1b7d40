package dev.headroom.app.cli;

import dev.headroom.queueing.file.SavedModel;
import dev.headroom.solver.curve.ResponseTimeBound;
import java.util.List;
import java.util.Locale;

/** The objectives of a question about a model file. */
final class ObjectiveFlags {
    private ObjectiveFlags() {}

    /** Those of the {@code --objective} flags, or without any, those that the file states. */
    static List<ResponseTimeBound> of(List<String> flags, SavedModel saved) {
        if (!flags.isEmpty()) {
            return flags.stream()
                    .flatMap(text -> ResponseTimeBound.parse(text, saved.model()).stream())
                    .toList();
        }
        return saved.objectives().stream()
                .map(stated -> new ResponseTimeBound(
                        stated.workload(),
                        ResponseTimeBound.Statistic.valueOf(stated.statistic().toUpperCase(Locale.ROOT)),
                        stated.seconds()))
                .toList();
    }
}
