package dev.headroom.ingest.window;

/** A record for {@code headroom.samples}. Each key has its own {@link Windowing} stage. */
public record Batch(String key, byte[] bytes) {}
