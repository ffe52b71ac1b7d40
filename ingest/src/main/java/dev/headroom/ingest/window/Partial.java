package dev.headroom.ingest.window;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One shard's share of a window.
 *
 * @param opening whether the samples began inside it, so that it is worth giving only if it measured a throughput
 */
record Partial(long start, long end, boolean opening, Map<Cell, Tally> cells) {
    void write(WireWriter out) {
        out.number(start).number(end).flag(opening).each(cells.entrySet(), (cell, to) -> {
            cell.getKey().write(to);
            cell.getValue().write(to);
        });
    }

    static Partial read(WireReader in) {
        Partial partial = new Partial(in.number(), in.number(), in.flag(), new LinkedHashMap<>());
        in.repeat(() -> partial.cells.put(Cell.read(in), Tally.read(in)));
        return partial;
    }
}
