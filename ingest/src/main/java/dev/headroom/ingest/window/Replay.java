package dev.headroom.ingest.window;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Sink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The door and the windowing stages joined without a broker: samples in, windows out. */
public final class Replay implements Sink {
    private final Door door;
    private final Consumer<Window> windows;
    private final Consumer<Rejection> rejections;
    private final Consumer<String> notes;
    private final Map<String, Stage<byte[], Outcome>> stages = new HashMap<>();
    private final Map<String, Map<Outcome.Cause, Long>> dropped = new TreeMap<>();
    private long mistimed;

    /** @param notes gets lines for the user, from the sources and about dropped samples */
    public Replay(Door door, Consumer<Window> windows, Consumer<Rejection> rejections, Consumer<String> notes) {
        this.door = door;
        this.windows = windows;
        this.rejections = rejections;
        this.notes = notes;
    }

    @Override
    public void accept(List<Sample> samples) {
        Door.Admitted admitted = door.admit(samples);
        admitted.rejections().forEach(rejections);
        mistimed += admitted.refused();
        admitted.batches().forEach(this::deliver);
    }

    @Override
    public void reject(Rejection rejection) {
        rejections.accept(rejection);
    }

    @Override
    public void note(String message) {
        notes.accept(message);
    }

    /** Closes the last windows, and notes what was dropped on the way. */
    public void finish() {
        door.endOfInput().forEach(this::deliver);
        dropped.forEach((system, causes) -> causes.forEach(
                (cause, samples) -> note(system + ": " + samples + " samples " + cause.explanation() + ".")));
        if (mistimed > 0) {
            note(mistimed + " samples " + Outcome.Cause.MISTIMED.explanation() + ".");
        }
    }

    private void deliver(Batch batch) {
        Stage<byte[], Outcome> stage = stages.computeIfAbsent(batch.key(), key -> Windowing.resume(key, null));
        for (Outcome outcome : stage.accept(batch.bytes())) {
            if (outcome instanceof Outcome.Closed closed) {
                windows.accept(closed.window());
            } else if (outcome instanceof Outcome.Forwarded forwarded) {
                deliver(forwarded.batch());
            } else if (outcome instanceof Outcome.Dropped drop) {
                dropped.computeIfAbsent(drop.system(), system -> new TreeMap<>())
                        .merge(drop.cause(), (long) drop.samples(), Long::sum);
            }
        }
    }
}
