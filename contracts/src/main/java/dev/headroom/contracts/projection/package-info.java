/** The records of {@code headroom.projections}. */
@Internal
package dev.headroom.contracts.projection;

import dev.headroom.queueing.api.Internal;
