package dev.headroom.ingest.window.assembly;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.closing.PartialWindow;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.SeriesTally;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Adds up the shards' shares of each window, in the order of the shards, once all have passed it. Every shard is told
 * the time, so all do pass it, and the result does not depend on whose share came first.
 */
public final class ShardCombiner {
    private static final int MAX_WAITING_CELLS = 200_000;

    /** The progress of a shard that has yet to go back, and may still send empty windows of the present. */
    private static final long AWAITED = SeriesBuffer.NEVER + 1;

    private final TreeMap<Long, Map<Integer, PartialWindow>> waiting = new TreeMap<>();
    private final Map<Integer, Long> progress = new TreeMap<>();
    private long givenUntil = SeriesBuffer.NEVER;
    private int waitingCells;

    public List<PartialWindow> add(int shard, int shards, PartialWindow partial) {
        long before = progress.getOrDefault(shard, SeriesBuffer.NEVER);
        if (before == AWAITED && !partial.opening() && partial.tallyKeys().isEmpty()) {
            return List.of();
        }
        if (before != AWAITED && partial.opening() && partial.end() <= before) {
            startAgain(shards);
        }
        progress.merge(shard, partial.end(), Math::max);
        if (partial.start() >= givenUntil) {
            keep(shard, partial);
        }
        long passed = IntStream.range(0, shards)
                .mapToLong(i -> progress.getOrDefault(i, SeriesBuffer.NEVER))
                .min()
                .orElseThrow();
        List<PartialWindow> whole = new ArrayList<>();
        while (!waiting.isEmpty() && (waiting.firstKey() <= passed || waitingCells > MAX_WAITING_CELLS)) {
            Collection<PartialWindow> shares =
                    waiting.pollFirstEntry().getValue().values();
            shares.forEach(share -> waitingCells -= 1 + share.tallyKeys().size());
            PartialWindow sum = sum(shares, shards);
            if (sum.start() >= givenUntil) {
                givenUntil = sum.end();
                whole.add(sum);
            }
        }
        return whole;
    }

    /** The windows so far were empty ones that the clock closed, and an older history has come. Every shard will go back to it. */
    private void startAgain(int shards) {
        waiting.clear();
        waitingCells = 0;
        givenUntil = SeriesBuffer.NEVER;
        IntStream.range(0, shards).forEach(shard -> progress.put(shard, AWAITED));
    }

    private void keep(int shard, PartialWindow partial) {
        if (waiting.computeIfAbsent(partial.end(), end -> new TreeMap<>()).putIfAbsent(shard, partial) == null) {
            waitingCells += 1 + partial.tallyKeys().size();
        }
    }

    /** A window that lacks a share is a gap, since the rest would understate it. */
    private static PartialWindow sum(Collection<PartialWindow> shares, int shards) {
        PartialWindow first = shares.iterator().next();
        Map<TallyKey, SeriesTally> tallyKeys = new LinkedHashMap<>();
        if (shares.size() == shards && shares.stream().allMatch(share -> share.start() == first.start())) {
            shares.forEach(share -> share.tallyKeys()
                    .forEach((tallyKey, tally) -> tallyKeys.merge(tallyKey, tally, SeriesTally::plus)));
        }
        return new PartialWindow(
                first.start(), first.end(), shares.stream().anyMatch(PartialWindow::opening), tallyKeys);
    }

    public void write(BinaryWriter out) {
        out.number(givenUntil)
                .each(
                        progress.entrySet(),
                        (shard, to) -> to.number(shard.getKey()).number(shard.getValue()));
        out.each(
                waiting.values().stream()
                        .flatMap(shares -> shares.entrySet().stream())
                        .toList(),
                (share, to) -> share.getValue().write(to.number(share.getKey())));
    }

    public void read(BinaryReader in) {
        givenUntil = in.number();
        in.repeat(() -> progress.put(in.below(Short.MAX_VALUE), in.number()));
        in.repeat(() -> keep(in.below(Short.MAX_VALUE), PartialWindow.read(in)));
    }
}
