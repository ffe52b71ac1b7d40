package dev.headroom.ingest.window.filter;

import dev.headroom.ingest.window.batch.SignalSeries;

/** Where the series filter sends one series' samples for one signal. */
public record SeriesRoute(DestinationSystem destination, int shard, long seriesId, byte[] description) {
    static SeriesRoute of(DestinationSystem destination, int shard, SignalSeries signalSeries) {
        return new SeriesRoute(destination, shard, signalSeries.id(), signalSeries.description());
    }

    @SuppressWarnings("ReferenceEquality") // There is one object for each system.
    boolean leadsToShardOf(SeriesRoute other) {
        return destination == other.destination && shard == other.shard;
    }
}
