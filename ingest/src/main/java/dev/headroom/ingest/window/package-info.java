/**
 * Samples to windows. The {@code Door} routes each series to the signals that select it and packs batches. In {@code
 * Windowing}, the {@code Timeline} puts each sample on its {@code Track} and decides when a window closes, the {@code
 * Roster} tallies the tracks, and the {@code Assembler} makes the window of the tallies.
 */
@Internal
package dev.headroom.ingest.window;

import dev.headroom.queueing.api.Internal;
