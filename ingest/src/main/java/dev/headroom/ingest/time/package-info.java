/** Times as people and programs write them. */
@Internal
package dev.headroom.ingest.time;

import dev.headroom.queueing.api.Internal;
