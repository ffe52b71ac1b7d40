/** Samples and series, and the limits on them. */
@Internal
package dev.headroom.ingest;

import dev.headroom.queueing.api.Internal;
