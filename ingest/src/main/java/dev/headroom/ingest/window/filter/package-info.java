/** Drops the series that no signal selects, and packs the rest into batches by system and shard. */
@Internal
package dev.headroom.ingest.window.filter;

import dev.headroom.queueing.api.Internal;
