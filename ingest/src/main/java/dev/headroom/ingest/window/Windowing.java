package dev.headroom.ingest.window;

import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stage that turns the batches of one key into windows. It throws {@link BadInputException} for a damaged batch.
 *
 * <p>A system with shards has a key for each, whose stages forward their shares to the stage of the system's own key.
 */
public final class Windowing implements Stage<byte[], Outcome> {
    /** Version 2 adds what is known of replicas that cannot be scraped. */
    private static final SnapshotFormat<Windowing> FORMAT = new SnapshotFormat<>(
            "ingest",
            snapshot -> new WireReader(snapshot).number(),
            List.of(
                    snapshot -> fromVersion1(new WireReader(snapshot)),
                    snapshot -> fromVersion2(new WireReader(snapshot))));

    private final Combiner combiner = new Combiner();
    private final UnseenReplicas unseen = new UnseenReplicas();
    private @Nullable Timeline timeline;

    /** The config of the last batch, to which the timeline may have added parts that were discovered earlier. */
    private @Nullable Wiring announced;

    private Windowing() {}

    /** A {@link Stage.Factory}. */
    public static Stage<byte[], Outcome> resume(String key, byte @Nullable [] snapshot) {
        return snapshot == null ? new Windowing() : FORMAT.read(key, snapshot);
    }

    private static Windowing fromVersion1(WireReader in) {
        Windowing stage = new Windowing();
        in.number();
        stage.combiner.read(in);
        if (in.flag()) {
            Timeline timeline = Timeline.read(in);
            stage.timeline = timeline;
            stage.announced = in.flag() ? timeline.wiring() : Wiring.parse(in.bytes(), true);
        }
        return stage;
    }

    private static Windowing fromVersion2(WireReader in) {
        Windowing stage = fromVersion1(in);
        stage.unseen.read(in);
        return stage;
    }

    @Override
    public List<Outcome> accept(byte[] batch) {
        WireReader in = new WireReader(batch);
        Header header = Header.read(in);
        Timeline current = configured(header);
        Wiring wiring = current.wiring();
        Wiring latest = Objects.requireNonNull(announced);
        List<Outcome> outcomes = new ArrayList<>();
        Consumer<Partial> whole = partial -> {
            List<Window.Missing> estimated = unseen.fillIn(wiring, partial);
            Assembler.assemble(
                            wiring, new Readings(wiring, latest, header.hints(), partial.cells(), estimated), partial)
                    .map(Outcome.Closed::new)
                    .ifPresent(outcomes::add);
        };
        switch (header.kind()) {
            case SAMPLES -> add(in, current);
            case HEARTBEAT -> current.heartbeat(time(in));
            case END -> current.finish(time(in));
            case PARTIAL ->
                combiner.add(header.shard(), wiring.config().shards(), Partial.read(in))
                        .forEach(whole);
        }
        for (Partial partial : current.takeClosed()) {
            if (wiring.config().shards() == 1) {
                whole.accept(partial);
            } else {
                WireWriter out = Header.of(Header.Kind.PARTIAL, header.shard(), wiring, header.hints())
                        .write(new WireWriter());
                partial.write(out);
                outcomes.add(new Outcome.Forwarded(new Batch(wiring.system(), out.toBytes())));
            }
        }
        for (Outcome.Cause cause : Outcome.Cause.values()) {
            int samples = current.takeDropped(cause);
            if (samples > 0) {
                outcomes.add(new Outcome.Dropped(wiring.system(), cause, samples));
            }
        }
        return outcomes;
    }

    /** The batch is read whole before any of it counts, so a damaged one changes nothing. */
    private static void add(WireReader in, Timeline timeline) {
        List<Quarantine.Held> samples = new ArrayList<>(256);
        SampleBatch.read(in, timeline::feed, (feed, point) -> samples.add(new Quarantine.Held(feed, point)));
        samples.forEach(sample -> timeline.add(sample.feed(), sample.point()));
    }

    private static long time(WireReader in) {
        long millis = in.number();
        if (!Door.isPlausible(millis)) {
            throw WireReader.damaged();
        }
        return millis;
    }

    private Timeline configured(Header header) {
        if (timeline != null && announced != null && header.carries(announced)) {
            return timeline;
        }
        Wiring next = Wiring.parse(header.wiring(), header.discovered());
        if (timeline == null) {
            timeline = new Timeline(next);
        } else {
            timeline.adopt(next);
        }
        announced = next;
        return timeline;
    }

    @Override
    public byte[] snapshot() {
        WireWriter out = new WireWriter().number(FORMAT.version());
        combiner.write(out);
        out.flag(timeline != null);
        if (timeline != null && announced != null) {
            timeline.write(out);
            boolean same = Arrays.equals(announced.yaml(), timeline.wiring().yaml());
            out.flag(same);
            if (!same) {
                out.bytes(announced.yaml());
            }
        }
        unseen.write(out);
        return out.toBytes();
    }
}
