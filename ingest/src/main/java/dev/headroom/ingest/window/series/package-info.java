/** One series through time: its samples in order, its counter as a rate, and its share of a window. */
@Internal
package dev.headroom.ingest.window.series;

import dev.headroom.queueing.api.Internal;
