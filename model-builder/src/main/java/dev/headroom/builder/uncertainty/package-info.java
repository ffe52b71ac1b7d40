/** From what was measured to capacity: the prior, the hard bounds, and the intervals. */
@Internal
package dev.headroom.builder.uncertainty;

import dev.headroom.queueing.api.Internal;
