/** A fit, and the ordinary model that it gives at any load. */
@Internal
package dev.headroom.builder.model;

import dev.headroom.queueing.api.Internal;
