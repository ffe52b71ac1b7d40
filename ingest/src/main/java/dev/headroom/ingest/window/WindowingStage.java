package dev.headroom.ingest.window;

import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.window.assembly.ShardCombiner;
import dev.headroom.ingest.window.assembly.SignalReadings;
import dev.headroom.ingest.window.assembly.UnseenReplicas;
import dev.headroom.ingest.window.assembly.WindowAssembler;
import dev.headroom.ingest.window.batch.BatchHeader;
import dev.headroom.ingest.window.batch.BatchSamples;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.DataPoints;
import dev.headroom.ingest.window.batch.KeyedBatch;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.batch.SignalSeries;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.closing.PartialWindow;
import dev.headroom.ingest.window.closing.WindowCloser;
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
public final class WindowingStage implements Stage<byte[], WindowingOutput> {
    /** Version 2 adds what is known of replicas that cannot be scraped. */
    private static final SnapshotFormat<WindowingStage> FORMAT = new SnapshotFormat<>(
            "ingest",
            snapshot -> new BinaryReader(snapshot).number(),
            List.of(
                    snapshot -> fromVersion1(new BinaryReader(snapshot)),
                    snapshot -> fromVersion2(new BinaryReader(snapshot))));

    private final ShardCombiner combiner = new ShardCombiner();
    private final UnseenReplicas unseen = new UnseenReplicas();
    private @Nullable WindowCloser closer;

    /** The config of the last batch, to which the closer may have added parts that were discovered earlier. */
    private @Nullable SystemSignals announced;

    WindowingStage() {}

    /** A {@link Stage.Factory}. */
    public static Stage<byte[], WindowingOutput> resume(String key, byte @Nullable [] snapshot) {
        return snapshot == null ? new WindowingStage() : FORMAT.read(key, snapshot);
    }

    private static WindowingStage fromVersion1(BinaryReader in) {
        WindowingStage stage = new WindowingStage();
        in.number();
        stage.combiner.read(in);
        if (in.flag()) {
            WindowCloser closer = WindowCloser.read(in);
            stage.closer = closer;
            stage.announced = in.flag() ? closer.systemSignals() : SystemSignals.parse(in.bytes(), true);
        }
        return stage;
    }

    private static WindowingStage fromVersion2(BinaryReader in) {
        WindowingStage stage = fromVersion1(in);
        stage.unseen.read(in);
        return stage;
    }

    @Override
    public List<WindowingOutput> accept(byte[] batch) {
        BinaryReader in = new BinaryReader(batch);
        BatchHeader header = BatchHeader.read(in);
        WindowCloser current = configured(header);
        List<PartialWindow> combined = List.of();
        switch (header.kind()) {
            case SAMPLES -> add(BatchSamples.read(in, current::signalSeries), current);
            case HEARTBEAT -> current.heartbeat(time(in));
            case END -> current.finish(time(in));
            case PARTIAL ->
                combined = combiner.add(
                        header.shard(), current.systemSignals().config().shards(), PartialWindow.read(in));
        }
        return outcomes(header, current, combined);
    }

    /** Takes a batch as {@link #accept(byte[])} takes its record. */
    List<WindowingOutput> accept(KeyedBatch batch) {
        WindowCloser current = configured(batch.header());
        add(batch.samples().samples(current::signalSeries), current);
        return outcomes(batch.header(), current, List.of());
    }

    /** @param combined the windows that the shards' shares have just completed */
    private List<WindowingOutput> outcomes(BatchHeader header, WindowCloser current, List<PartialWindow> combined) {
        SystemSignals systemSignals = current.systemSignals();
        SystemSignals latest = Objects.requireNonNull(announced);
        List<WindowingOutput> outcomes = new ArrayList<>();
        Consumer<PartialWindow> whole = partial -> {
            List<Window.Missing> estimated = unseen.fillIn(systemSignals, partial);
            WindowAssembler.assemble(
                            systemSignals,
                            new SignalReadings(systemSignals, latest, header.hints(), partial.tallyKeys(), estimated),
                            partial)
                    .map(WindowingOutput.Closed::new)
                    .ifPresent(outcomes::add);
        };
        combined.forEach(whole);
        for (PartialWindow partial : current.takeClosed()) {
            if (systemSignals.config().shards() == 1) {
                whole.accept(partial);
            } else {
                BinaryWriter out = BatchHeader.of(
                                BatchHeader.Kind.PARTIAL, header.shard(), systemSignals, header.hints())
                        .write(new BinaryWriter());
                partial.write(out);
                outcomes.add(new WindowingOutput.Forwarded(new SamplesRecord(systemSignals.system(), out.toBytes())));
            }
        }
        for (DropReason cause : DropReason.values()) {
            int samples = current.takeDropped(cause);
            if (samples > 0) {
                outcomes.add(new WindowingOutput.Dropped(systemSignals.system(), cause, samples));
            }
        }
        return outcomes;
    }

    private static void add(BatchSamples samples, WindowCloser closer) {
        DataPoints points = samples.points();
        SignalSeries[] series = samples.series().toArray(new SignalSeries[0]);
        int[] seriesOf = samples.seriesOf().buffer;
        for (int i = 0; i < points.size(); i++) {
            closer.add(series[seriesOf[i]], points.time(i), points.value(i), points.deltaMillis(i));
        }
    }

    private static long time(BinaryReader in) {
        long millis = in.number();
        if (!IngestLimits.isPlausibleTime(millis)) {
            throw BinaryReader.damaged();
        }
        return millis;
    }

    private WindowCloser configured(BatchHeader header) {
        if (closer != null && announced != null && header.carries(announced)) {
            return closer;
        }
        SystemSignals next = SystemSignals.parse(header.configYaml(), header.discovered());
        if (closer == null) {
            closer = new WindowCloser(next);
        } else {
            closer.adopt(next);
        }
        announced = next;
        return closer;
    }

    @Override
    public byte[] snapshot() {
        BinaryWriter out = new BinaryWriter().number(FORMAT.version());
        combiner.write(out);
        out.flag(closer != null);
        if (closer != null && announced != null) {
            closer.write(out);
            boolean same =
                    Arrays.equals(announced.yaml(), closer.systemSignals().yaml());
            out.flag(same);
            if (!same) {
                out.bytes(announced.yaml());
            }
        }
        unseen.write(out);
        return out.toBytes();
    }
}
