/**
 * Assessments to projections. {@code ProjectionStage} is the stage.
 *
 * <p>Each window, the baseline is {@code SolvedBaseline} and the window read as {@code WindowTraffic}. A {@code ProjectionDraft} holds both, and
 * {@code OutlookBuilder} and {@code CurveBuilder} write the projection's parts from it. What takes many solves is kept until it no longer fits: the curves in a
 * {@code CachedLoadRange}, the required servers in {@code CachedSizing}, and the forecast in a {@code CachedForecast}. What is remembered of the past
 * is the measured points in {@code MeasuredPoints}, the history of baselines in {@code BaselineHistory}, and the score in a {@code ProjectionScorecard}.
 */
@Internal
package dev.headroom.solver.project;

import dev.headroom.queueing.api.Internal;
