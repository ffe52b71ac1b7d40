package dev.headroom.app.streams;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.contracts.Stage;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * One system's stage, resumed from its {@link StateJournal}. It touches nothing of Kafka's, so any thread may run it, one at
 * a time. After a step that failed its state is unknown, and it must be resumed anew.
 *
 * <p>A snapshot is due once the inputs since the last one would outweigh it in the journal, or number {@value #MAX_INPUTS}, and when the stage
 * {@linkplain Stage#needsSnapshot needs one}.
 */
final class ResumedStage<I, O> {
    private static final int MAX_INPUTS = 16;
    /** The journal compresses inputs to about half. */
    private static final long COMPRESSION = 2;

    private final StageDefinition<I, O> definition;
    private final Stage<I, O> stage;
    private int inputs;
    private long allowanceBytes;

    ResumedStage(StageDefinition<I, O> definition, String system, StateJournal.Contents journal) {
        this.definition = definition;
        byte[] snapshot = journal.snapshot();
        this.stage = definition.factory().resume(system, snapshot);
        allowanceBytes = snapshot == null ? 0 : COMPRESSION * snapshot.length;
        for (byte[] input : journal.inputs()) {
            stage.replay(definition.decode().apply(input));
            inputs++;
            allowanceBytes -= input.length;
        }
    }

    StepResult.Succeeded take(byte[] input) {
        List<OutgoingRecord> outputs = new ArrayList<>();
        stage.accept(definition.decode().apply(input))
                .forEach(output -> outputs.addAll(definition.route().apply(output)));
        if (outputs.stream().anyMatch(output -> output.value().length > KafkaCluster.MAX_VALUE_BYTES)) {
            throw new BadInputException("its result is larger than the limit of "
                    + (KafkaCluster.MAX_RECORD_BYTES >> 20) + " MB for a record.");
        }
        if (!stage.needsSnapshot()
                && inputs < MAX_INPUTS
                && input.length < Math.min(allowanceBytes, StateJournal.CHUNK_BYTES)) {
            inputs++;
            allowanceBytes -= input.length;
            return new StepResult.Succeeded(outputs, null);
        }
        byte[] snapshot = stage.snapshot();
        inputs = 0;
        allowanceBytes = COMPRESSION * snapshot.length;
        return new StepResult.Succeeded(outputs, snapshot);
    }
}
