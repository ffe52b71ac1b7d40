/** Keeps values that are seldom read in a temporary file, and not in the heap. */
@Internal
package dev.headroom.app.spill;

import dev.headroom.queueing.api.Internal;
