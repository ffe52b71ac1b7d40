/** The way from the live sources, through the series filter, onto the samples topic. */
@Internal
package dev.headroom.app.intake;

import dev.headroom.queueing.api.Internal;
