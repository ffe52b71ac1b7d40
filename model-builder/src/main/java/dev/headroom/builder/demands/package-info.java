/** What a request asks of each part, by regression on the utilization law. */
@Internal
package dev.headroom.builder.demands;

import dev.headroom.queueing.api.Internal;
