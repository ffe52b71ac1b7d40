/** A queue that serves in order, to which requests come back for several visits. */
@Internal
package dev.headroom.queueing.feedback;

import dev.headroom.queueing.api.Internal;
