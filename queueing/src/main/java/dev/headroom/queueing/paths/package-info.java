/** Devices behind shared paths. Not part of the API. */
@Internal
package dev.headroom.queueing.paths;

import dev.headroom.queueing.api.Internal;
