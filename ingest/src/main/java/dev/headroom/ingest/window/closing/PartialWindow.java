package dev.headroom.ingest.window.closing;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.series.SeriesTally;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One shard's share of a window.
 *
 * @param opening whether the samples began inside it, so that it is worth giving only if it measured a throughput
 */
public record PartialWindow(long start, long end, boolean opening, Map<TallyKey, SeriesTally> tallyKeys) {
    public void write(BinaryWriter out) {
        out.number(start).number(end).flag(opening).each(tallyKeys.entrySet(), (tallyKey, to) -> {
            tallyKey.getKey().write(to);
            tallyKey.getValue().write(to);
        });
    }

    public static PartialWindow read(BinaryReader in) {
        PartialWindow partial = new PartialWindow(in.number(), in.number(), in.flag(), new LinkedHashMap<>());
        in.repeat(() -> partial.tallyKeys.put(TallyKey.read(in), SeriesTally.read(in)));
        return partial;
    }
}
