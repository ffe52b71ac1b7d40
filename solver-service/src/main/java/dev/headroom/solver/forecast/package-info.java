/**
 * When the load will be too much. The {@code SaturationForecaster} cuts a {@code LoadHistory} into days, fits each workload's {@code LoadTrend}
 * and weekly cycle, and passes that {@code WorkloadForecasts} through the model's {@code CapacityShare}. The result is a {@code UtilizationForecastBand} of shares of
 * capacity, from which the dates are read.
 */
@Internal
package dev.headroom.solver.forecast;

import dev.headroom.queueing.api.Internal;
