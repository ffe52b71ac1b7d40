/** {@code headroom.yaml}: which series mean what. */
@Internal
package dev.headroom.contracts.config;

import dev.headroom.queueing.api.Internal;
