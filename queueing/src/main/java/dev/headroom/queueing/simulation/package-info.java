/** The simulator, against which the other methods are measured. Not part of the API. */
@Internal
package dev.headroom.queueing.simulation;

import dev.headroom.queueing.api.Internal;
