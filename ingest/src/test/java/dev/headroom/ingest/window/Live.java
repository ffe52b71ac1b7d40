package dev.headroom.ingest.window;

import dev.headroom.contracts.Stage;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A door and its stages, driven step by step, and resumed from their snapshots before every batch. */
final class Live {
    final List<Window> windows = new ArrayList<>();
    final Map<Outcome.Cause, Integer> dropped = new TreeMap<>();
    final Map<String, byte[]> snapshots = new TreeMap<>();
    Door door;

    Live(Config config) {
        door = Door.of(config);
    }

    Live send(List<Sample> samples) {
        door.admit(samples).batches().forEach(this::deliver);
        return this;
    }

    Live heartbeats(int from, int to) {
        for (int second = from; second <= to; second += 5) {
            door.heartbeat(Story.at(second)).forEach(this::deliver);
        }
        return this;
    }

    Live end() {
        door.endOfInput().forEach(this::deliver);
        return this;
    }

    void deliver(Batch batch) {
        Stage<byte[], Outcome> stage = Windowing.resume(batch.key(), snapshots.get(batch.key()));
        List<Outcome> outcomes = stage.accept(batch.bytes());
        snapshots.put(batch.key(), stage.snapshot());
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Outcome.Closed closed) {
                windows.add(closed.window());
            } else if (outcome instanceof Outcome.Forwarded forwarded) {
                deliver(forwarded.batch());
            } else if (outcome instanceof Outcome.Dropped drop) {
                dropped.merge(drop.cause(), drop.samples(), Integer::sum);
            }
        }
    }
}
