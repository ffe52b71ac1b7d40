/** Wire formats to samples. Start at {@code Decoders}. */
@Internal
package dev.headroom.ingest.decode;

import dev.headroom.queueing.api.Internal;
