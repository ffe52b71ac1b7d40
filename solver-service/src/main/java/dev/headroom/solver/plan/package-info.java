/** The cheapest counts that meet a goal: in full by the {@code CapacityPlanner}, and quickly by {@code AutoscalerSizing}. */
@Internal
package dev.headroom.solver.plan;

import dev.headroom.queueing.api.Internal;
