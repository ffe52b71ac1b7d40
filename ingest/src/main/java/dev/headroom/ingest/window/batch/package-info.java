/** The binary format of the samples topic, and the config that each of its records carries. */
@Internal
package dev.headroom.ingest.window.batch;

import dev.headroom.queueing.api.Internal;
