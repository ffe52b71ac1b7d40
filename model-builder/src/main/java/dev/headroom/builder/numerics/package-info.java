/** Plain mathematics. In arrays, {@code c} counts workloads, {@code k} stations and {@code i} windows, and NaN is a gap. */
@Internal
package dev.headroom.builder.numerics;

import dev.headroom.queueing.api.Internal;
