/** One running instance, and how its parts are started, watched and stopped. */
@Internal
package dev.headroom.app.live;

import dev.headroom.queueing.api.Internal;
