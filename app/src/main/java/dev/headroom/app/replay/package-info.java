/** The stages after ingest without a broker, for {@code analyze}. */
@Internal
package dev.headroom.app.replay;

import dev.headroom.queueing.api.Internal;
