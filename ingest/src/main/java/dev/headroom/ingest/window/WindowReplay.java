package dev.headroom.ingest.window;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The series filter and the windowing stages joined without a broker: samples in, windows out. */
public final class WindowReplay implements SampleSink {
    private final SeriesFilter filter;
    private final Consumer<Window> windows;
    private final Consumer<Rejection> rejections;
    private final Consumer<String> notes;
    private final Map<String, WindowingStage> stages = new HashMap<>();
    private final Map<String, Map<DropReason, Long>> dropped = new TreeMap<>();
    private long mistimed;

    /** @param notes gets lines for the user, from the sources and about dropped samples */
    public WindowReplay(
            SeriesFilter filter, Consumer<Window> windows, Consumer<Rejection> rejections, Consumer<String> notes) {
        this.filter = filter;
        this.windows = windows;
        this.rejections = rejections;
        this.notes = notes;
    }

    @Override
    public void accept(List<Sample> samples) {
        SeriesFilter.Admitted admitted = filter.admit(samples);
        admitted.rejections().forEach(rejections);
        mistimed += admitted.refused();
        admitted.packed().forEach(batch -> take(stage(batch.key()).accept(batch)));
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
        filter.endOfInput().forEach(this::deliver);
        dropped.forEach((system, causes) -> causes.forEach(
                (cause, samples) -> note(system + ": " + samples + " samples " + cause.explanation() + ".")));
        if (mistimed > 0) {
            note(mistimed + " samples " + DropReason.MISTIMED.explanation() + ".");
        }
    }

    private WindowingStage stage(String key) {
        return stages.computeIfAbsent(key, unused -> new WindowingStage());
    }

    private void deliver(SamplesRecord batch) {
        take(stage(batch.key()).accept(batch.bytes()));
    }

    private void take(List<WindowingOutput> outcomes) {
        for (WindowingOutput outcome : outcomes) {
            if (outcome instanceof WindowingOutput.Closed closed) {
                windows.accept(closed.window());
            } else if (outcome instanceof WindowingOutput.Forwarded forwarded) {
                deliver(forwarded.batch());
            } else if (outcome instanceof WindowingOutput.Dropped drop) {
                dropped.computeIfAbsent(drop.system(), system -> new TreeMap<>())
                        .merge(drop.cause(), (long) drop.samples(), Long::sum);
            }
        }
    }
}
