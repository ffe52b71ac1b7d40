package dev.headroom.app.streams;

import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.contracts.Stage;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * One system's stage, resumed from its {@link Journal}. It touches nothing of Kafka's, so any thread may run it, one at
 * a time. After a step that failed its state is unknown, and it must be resumed anew.
 *
 * <p>A snapshot is due once the inputs since the last one outweigh it, or number {@value #MAX_INPUTS}. Alerting takes one after every input: a later
 * release's rules could fire on inputs that are replayed, where outputs are discarded, and that alert would never be sent.
 */
final class ResumedStage<I, O> {
    private static final int MAX_INPUTS = 16;

    private final Link<I, O> link;
    private final Stage<I, O> stage;
    private int inputs;
    private long allowanceBytes;

    ResumedStage(Link<I, O> link, String system, Journal.Contents journal) {
        this.link = link;
        byte[] snapshot = journal.snapshot();
        this.stage = link.factory().resume(system, snapshot);
        allowanceBytes = snapshot == null ? 0 : snapshot.length;
        for (byte[] input : journal.inputs()) {
            stage.accept(link.decode().apply(input));
            inputs++;
            allowanceBytes -= input.length;
        }
    }

    Step.Taken take(byte[] input) {
        List<Outgoing> outputs = new ArrayList<>();
        stage.accept(link.decode().apply(input))
                .forEach(output -> outputs.addAll(link.route().apply(output)));
        if (outputs.stream().anyMatch(output -> output.value().length > Cluster.MAX_VALUE_BYTES)) {
            throw new BadInputException(
                    "its result is larger than the limit of " + (Cluster.MAX_RECORD_BYTES >> 20) + " MB for a record.");
        }
        if (link.stage() != StageName.ALERTING
                && inputs < MAX_INPUTS
                && input.length < Math.min(allowanceBytes, Journal.CHUNK_BYTES)) {
            inputs++;
            allowanceBytes -= input.length;
            return new Step.Taken(outputs, null);
        }
        byte[] snapshot = stage.snapshot();
        inputs = 0;
        allowanceBytes = snapshot.length;
        return new Step.Taken(outputs, snapshot);
    }
}
