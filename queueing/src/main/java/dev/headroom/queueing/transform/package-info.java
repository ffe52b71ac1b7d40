/** What all methods share: algorithms, transformations and the fixed point. Not part of the API. */
@Internal
package dev.headroom.queueing.transform;

import dev.headroom.queueing.api.Internal;
