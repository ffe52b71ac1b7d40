/** The records of {@code headroom.windows}. */
@Internal
package dev.headroom.contracts.window;

import dev.headroom.queueing.api.Internal;
