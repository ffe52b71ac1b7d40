/** Response time against load, where it crosses the bound of an objective, and the doubt about both. */
@Internal
package dev.headroom.solver.curve;

import dev.headroom.queueing.api.Internal;
