/** Changes to a model, which what-ifs and plans share. */
@Internal
package dev.headroom.solver.change;

import dev.headroom.queueing.api.Internal;
