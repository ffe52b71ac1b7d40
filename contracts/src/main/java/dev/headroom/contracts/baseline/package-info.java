/** The records of {@code headroom.baselines}. */
@Internal
package dev.headroom.contracts.baseline;

import dev.headroom.queueing.api.Internal;
