/** A workload's effects, each as a transformation, and hybrid solutions. Not part of the API. */
@Internal
package dev.headroom.queueing.whatif;

import dev.headroom.queueing.api.Internal;
