/**
 * When the load will be too much. The {@code Forecaster} cuts a {@code LoadHistory} into days, fits each workload's {@code Trend}
 * and weekly cycle, and passes that {@code Future} through the model's {@code Pressure}. The result is a {@code Fan} of shares of
 * capacity, from which the dates are read.
 */
@Internal
package dev.headroom.solver.forecast;

import dev.headroom.queueing.api.Internal;
