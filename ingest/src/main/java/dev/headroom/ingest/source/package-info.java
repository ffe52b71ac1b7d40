/** The sources that are pulled over HTTP: scrape targets, and Prometheus's query API. */
@Internal
package dev.headroom.ingest.source;

import dev.headroom.queueing.api.Internal;
