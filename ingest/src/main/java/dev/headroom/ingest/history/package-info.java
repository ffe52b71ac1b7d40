/** Files of recorded metrics, as one stream in order of time. Start at {@code HistoryReader}. */
@Internal
package dev.headroom.ingest.history;

import dev.headroom.queueing.api.Internal;
