/** Reduces pools, locks, scheduling and calibration to a separable network. Not part of the API. */
@Internal
package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.api.Internal;
