/** The cheapest counts that meet a goal: in full by the {@code Planner}, and quickly by {@code Sizing}. */
@Internal
package dev.headroom.solver.plan;

import dev.headroom.queueing.api.Internal;
