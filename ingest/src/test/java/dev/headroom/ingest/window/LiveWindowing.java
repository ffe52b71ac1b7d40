package dev.headroom.ingest.window;

import dev.headroom.contracts.Stage;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A series filter and its stages, driven step by step, and resumed from their snapshots before every batch. */
final class LiveWindowing {
    final List<Window> windows = new ArrayList<>();
    final Map<DropReason, Integer> dropped = new TreeMap<>();
    final Map<String, byte[]> snapshots = new TreeMap<>();
    SeriesFilter filter;

    LiveWindowing(Config config) {
        filter = SeriesFilter.of(config);
    }

    LiveWindowing send(List<Sample> samples) {
        filter.admit(samples).batches().forEach(this::deliver);
        return this;
    }

    LiveWindowing heartbeats(int from, int to) {
        for (int second = from; second <= to; second += 5) {
            filter.heartbeat(SampleSequence.at(second)).forEach(this::deliver);
        }
        return this;
    }

    LiveWindowing end() {
        filter.endOfInput().forEach(this::deliver);
        return this;
    }

    void deliver(SamplesRecord batch) {
        Stage<byte[], WindowingOutput> stage = WindowingStage.resume(batch.key(), snapshots.get(batch.key()));
        List<WindowingOutput> outcomes = stage.accept(batch.bytes());
        snapshots.put(batch.key(), stage.snapshot());
        for (WindowingOutput outcome : outcomes) {
            if (outcome instanceof WindowingOutput.Closed closed) {
                windows.add(closed.window());
            } else if (outcome instanceof WindowingOutput.Forwarded forwarded) {
                deliver(forwarded.batch());
            } else if (outcome instanceof WindowingOutput.Dropped drop) {
                dropped.merge(drop.cause(), drop.samples(), Integer::sum);
            }
        }
    }
}
