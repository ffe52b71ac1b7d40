/** The way from the live sources, through the door, onto the samples topic. */
@Internal
package dev.headroom.app.intake;

import dev.headroom.queueing.api.Internal;
