/** Times known by three moments, and their percentiles. Not part of the API. */
@Internal
package dev.headroom.queueing.distribution;

import dev.headroom.queueing.api.Internal;
