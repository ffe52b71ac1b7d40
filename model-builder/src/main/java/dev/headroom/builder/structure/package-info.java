/** A system's parts, how they nest, how many servers each has, and the load on them. */
@Internal
package dev.headroom.builder.structure;

import dev.headroom.queueing.api.Internal;
