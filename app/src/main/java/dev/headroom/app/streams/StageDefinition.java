package dev.headroom.app.streams;

import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.contracts.Stage;
import java.util.List;
import java.util.function.Function;

/**
 * One stage between its topics.
 *
 * @param store the name of its state store, which is part of its changelog's name
 * @param decode reads a record of the input topic
 * @param route turns an output into records
 */
record StageDefinition<I, O>(
        StageName stage,
        String store,
        String input,
        Function<byte[], I> decode,
        Stage.Factory<I, O> factory,
        Function<O, List<OutgoingRecord>> route) {}
