package dev.headroom.ingest.window.batch;

/** A record for {@code headroom.samples}. Each key has its own {@link WindowingStage} stage. */
public record SamplesRecord(String key, byte[] bytes) {}
