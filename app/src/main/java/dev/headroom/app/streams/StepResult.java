package dev.headroom.app.streams;

import dev.headroom.app.kafka.OutgoingRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What came of giving a stage one input. */
sealed interface StepResult {
    /** @param snapshot the state after it, where one is due; otherwise the input itself goes in the journal */
    record Succeeded(List<OutgoingRecord> outputs, byte @Nullable [] snapshot) implements StepResult {
        long bytes() {
            return outputs.stream().mapToLong(output -> output.value().length).sum()
                    + (snapshot == null ? 0 : snapshot.length);
        }
    }

    record Failed(Throwable cause) implements StepResult {}
}
