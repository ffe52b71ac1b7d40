package dev.headroom.ingest.window;

import dev.headroom.ingest.Sample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Sorts one group of samples into batches by system and shard. */
final class Packer {
    private final Catalog catalog;
    private final Map<Destination, List<List<Entry>>> systems = new LinkedHashMap<>();

    private record Entry(Route route, Sample sample) {}

    Packer(Catalog catalog) {
        this.catalog = catalog;
    }

    void add(List<Route> routes, Sample sample) {
        for (int i = 0; i < routes.size(); i++) {
            Destination system = routes.get(i).destination();
            List<List<Entry>> shards = systems.computeIfAbsent(system, Packer::noEntries);
            shards.get(routes.get(i).shard()).add(new Entry(routes.get(i), sample));
            if (shards.size() > 1) {
                for (Route pulse : system.pulse(sample.millis())) {
                    shards.get(pulse.shard()).add(new Entry(pulse, new Sample(sample.series(), sample.millis(), 0)));
                }
            }
        }
    }

    /** A sample without a usable value goes to its stage only to be counted there, and so moves no shard's time. */
    void addInvalid(List<Route> routes, Sample sample) {
        for (Route route : routes) {
            systems.computeIfAbsent(route.destination(), Packer::noEntries)
                    .get(route.shard())
                    .add(new Entry(route, new Sample(sample.series(), sample.millis(), Double.NaN)));
        }
    }

    private static List<List<Entry>> noEntries(Destination system) {
        return Stream.<List<Entry>>generate(ArrayList::new)
                .limit(system.shards())
                .toList();
    }

    /** Headers are written last, once the whole group has had its chance to match. */
    List<Batch> finish() {
        List<Batch> batches = new ArrayList<>();
        systems.forEach((system, shards) -> {
            for (int shard = 0; shard < shards.size(); shard++) {
                List<Entry> entries = shards.get(shard);
                for (int at = 0; at < entries.size(); ) {
                    SampleBatch batch = new SampleBatch(
                            system.wiring().key(shard), system.header(Header.Kind.SAMPLES, shard, catalog));
                    for (; at < entries.size() && !batch.isFull(); at++) {
                        Sample sample = entries.get(at).sample();
                        batch.add(entries.get(at).route(), sample.millis(), sample.value(), sample.deltaMillis());
                    }
                    batches.add(batch.toBatch());
                }
            }
        });
        return batches;
    }
}
