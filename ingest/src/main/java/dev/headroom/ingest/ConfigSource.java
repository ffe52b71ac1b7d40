package dev.headroom.ingest;

import dev.headroom.contracts.config.Config;

/** A config that grows with the series that it is shown. Thread-safe. */
public interface ConfigSource {
    /** Takes note of a series, and says whether the config may have changed. */
    boolean learn(Series series);

    Config config();
}
