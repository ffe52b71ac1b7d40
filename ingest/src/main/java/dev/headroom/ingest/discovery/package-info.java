/** A config from series, by rules: matches are grouped into services, and services into systems. */
@Internal
package dev.headroom.ingest.discovery;

import dev.headroom.queueing.api.Internal;
