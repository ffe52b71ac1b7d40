/** The demo's shop under the live pipeline: its tour, and its trial of a prediction. */
@Internal
package dev.headroom.app.demo;

import dev.headroom.queueing.api.Internal;
