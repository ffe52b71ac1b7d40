/** Work that urgent requests interrupt or a crowd slows, as small Markov chains. Not part of the API. */
@Internal
package dev.headroom.queueing.preemption;

import dev.headroom.queueing.api.Internal;
