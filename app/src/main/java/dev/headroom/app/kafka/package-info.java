/** Kafka outside Streams: the cluster, the embedded broker, the topics, and their plain readers and writer. */
@Internal
package dev.headroom.app.kafka;

import dev.headroom.queueing.api.Internal;
