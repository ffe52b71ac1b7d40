/** Tables for terminals and spreadsheets. */
@Internal
package dev.headroom.solver.text;

import dev.headroom.queueing.api.Internal;
