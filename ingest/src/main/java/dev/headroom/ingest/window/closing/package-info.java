/** Follows a shard's event time, decides when each window is complete, and adds up its series. */
@Internal
package dev.headroom.ingest.window.closing;

import dev.headroom.queueing.api.Internal;
