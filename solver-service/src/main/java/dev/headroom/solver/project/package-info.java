/**
 * Assessments to projections. {@code ProjectionStage} is the stage.
 *
 * <p>Each window, the baseline is {@code Solved} and the window read as {@code Traffic}; {@code Outlooks} and the {@code Plotter}
 * write the projection's parts from those. What takes many solves is kept until it no longer fits: the curves in a
 * {@code Drawing}, the required servers in {@code Advice}, and the forecast in a {@code Prospect}. What is remembered of the past
 * is the measured points in {@code Sightings}, the history of baselines in {@code Annals}, and the score in a {@code Scorecard}.
 */
@Internal
package dev.headroom.solver.project;

import dev.headroom.queueing.api.Internal;
