/**
 * Learns a system's baseline from its windows. {@code ModelBuilder} is the stage, and takes each window this way:
 *
 * <ol>
 *   <li><b>Keep it.</b> The {@code WorkloadRoster} merges rare routes, an {@code Observation} gives a number for each
 *       {@code Variable}, and the {@code Evidence} stores them. All that follows reads them as a {@code WindowHistory}.
 *   <li><b>Look for drift.</b> {@code Residuals} that run to one side are a {@code Shift}. Its best explanation is a
 *       {@code Change}, which gives the drifts and drops the stale evidence.
 *   <li><b>Now and then, fit a {@code Candidate}.</b>
 *       <ul>
 *         <li>Its parts are a {@code Structure}, found with {@code Nesting}, {@code Parallelism} and {@code ServiceOrder}.
 *         <li>Demands: the {@code DemandEstimator} explains each part's {@code OwnTime} by {@code Regression}, helped by any
 *             {@code Accounting}, and gives a {@code DemandFit} or a {@code ServiceFit}.
 *         <li>Response times: the {@code Calibrator} sorts windows into {@code Levels}, solves the {@code SteadyState} of each
 *             {@code Level} into a {@code ResponseTable}, and finds in it {@code FeltQueueing}, {@code Tails} and, by the
 *             {@code HiddenQueueSearch}, a {@code HiddenQueue}. These are the {@code Calibration}.
 *         <li>Demands and calibration together are a {@code Fit}. A {@code HoldOut} gives it a {@code Validation}, which
 *             {@code Reasons} puts into words with any {@code Contradictions}.
 *       </ul>
 *   <li><b>Let it challenge the {@code Incumbent},</b> the baseline in force.
 *   <li><b>Answer.</b> At the current {@code Load}, the {@code Assembly} and its {@code Layers} write the incumbent's fit down
 *       as an ordinary model, and {@code Intervals} says how sure it is.
 * </ol>
 *
 * <p>{@code Statistics}, {@code NormalEquations}, {@code LineSums} and {@code Erlang} are plain mathematics. In arrays, {@code c} counts
 * workloads, {@code k} stations and {@code i} windows, and NaN is a gap.
 */
@Internal
package dev.headroom.builder;

import dev.headroom.queueing.api.Internal;
