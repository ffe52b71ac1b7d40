/** The thresholds by which the builder decides, and the prior that was fitted to real programs. */
@Internal
package dev.headroom.builder.policy;

import dev.headroom.queueing.api.Internal;
