/** Sorts windows into steady ones, saturation and incidents. */
@Internal
package dev.headroom.builder.screening;

import dev.headroom.queueing.api.Internal;
