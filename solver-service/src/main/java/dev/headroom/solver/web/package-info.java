/** The fleet as the dashboard, the API, the metrics and a report. */
@Internal
package dev.headroom.solver.web;

import dev.headroom.queueing.api.Internal;
