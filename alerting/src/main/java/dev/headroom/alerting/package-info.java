/**
 * Projections to alerts. {@code AlertStage} shows each projection to the rules, which fire and resolve alerts in the
 * system's {@code FiringAlerts}. All of it runs on event time.
 */
@Internal
package dev.headroom.alerting;

import dev.headroom.queueing.api.Internal;
