/**
 * Alerts to Alertmanager, by the clock. {@code AlertmanagerDelivery} asks the {@code BackfillAlertFilter} which alerts are news, and puts
 * those in an {@code AlertResendQueue} for each {@code AlertmanagerClient}.
 */
@Internal
package dev.headroom.alerting.delivery;

import dev.headroom.queueing.api.Internal;
