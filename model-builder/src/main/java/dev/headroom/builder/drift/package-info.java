/** Finds changes of the system, and dates them. */
@Internal
package dev.headroom.builder.drift;

import dev.headroom.queueing.api.Internal;
