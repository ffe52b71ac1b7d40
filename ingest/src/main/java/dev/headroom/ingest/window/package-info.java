/**
 * Turns samples into windows. A sample passes through the packages in this order:
 *
 * <ol>
 *   <li>{@code filter} drops the series that no signal selects, and packs the rest by system.
 *   <li>{@code batch} is the format in which they cross the samples topic.
 *   <li>{@code series} puts each series' samples in order, and turns counters into rates.
 *   <li>{@code closing} decides when a window is complete, and adds up its series.
 *   <li>{@code assembly} joins the shards, and works out throughputs, response times and utilizations.
 * </ol>
 *
 * <p>{@code WindowingStage} runs the last three steps, and {@code WindowReplay} runs all five without a broker.
 */
@Internal
package dev.headroom.ingest.window;

import dev.headroom.queueing.api.Internal;
