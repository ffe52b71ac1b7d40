/** Each stage as a Kafka Streams application. Start at {@code StageRunner}, then {@code StageProcessor} and {@code SystemExecutor}. */
@Internal
package dev.headroom.app.streams;

import dev.headroom.queueing.api.Internal;
