/**
 * Alerts to Alertmanager, by the clock. {@code AlertmanagerDelivery} asks the {@code Present} which alerts are news, and puts
 * those in an {@code AlertQueue} for each {@code Alertmanager}.
 */
@Internal
package dev.headroom.alerting.delivery;

import dev.headroom.queueing.api.Internal;
