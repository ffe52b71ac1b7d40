/** The distribution of a response time, from the means. Not part of the API. */
@Internal
package dev.headroom.queueing.percentile;

import dev.headroom.queueing.api.Internal;
