/** The model files of other solvers. Not part of the API. */
@Internal
package dev.headroom.queueing.exchange;

import dev.headroom.queueing.api.Internal;
