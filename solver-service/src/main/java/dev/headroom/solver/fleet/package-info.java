/** What is known of every system now, as data and in words. */
@Internal
package dev.headroom.solver.fleet;

import dev.headroom.queueing.api.Internal;
