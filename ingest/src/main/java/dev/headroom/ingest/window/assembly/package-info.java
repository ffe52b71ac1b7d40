/** Joins the shards' sums, and works out a window's throughputs, response times and utilizations. */
@Internal
package dev.headroom.ingest.window.assembly;

import dev.headroom.queueing.api.Internal;
