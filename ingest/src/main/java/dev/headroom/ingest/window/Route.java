package dev.headroom.ingest.window;

/** Where the door sends one series' samples for one signal. */
record Route(Destination destination, int shard, long feed, byte[] description) {
    static Route of(Destination destination, int shard, Feed feed) {
        return new Route(destination, shard, feed.id(), feed.description());
    }
}
