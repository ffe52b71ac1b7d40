/** The records of {@code headroom.alerts}. */
@Internal
package dev.headroom.contracts.alert;

import dev.headroom.queueing.api.Internal;
