/** The core: separable networks. Not part of the API. */
@Internal
package dev.headroom.queueing.mva;

import dev.headroom.queueing.api.Internal;
