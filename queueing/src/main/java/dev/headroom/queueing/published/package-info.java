/** The papers' algorithms, as they were published. Not part of the API. */
@Internal
package dev.headroom.queueing.published;

import dev.headroom.queueing.api.Internal;
