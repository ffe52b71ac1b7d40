/** Windows as columns of numbers, and which of them are kept. */
@Internal
package dev.headroom.builder.evidence;

import dev.headroom.queueing.api.Internal;
