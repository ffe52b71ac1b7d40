/** What response times add to the demands: delay, felt queueing, tails and hidden queues. */
@Internal
package dev.headroom.builder.response;

import dev.headroom.queueing.api.Internal;
