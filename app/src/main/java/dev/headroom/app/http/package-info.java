/** The HTTP server, its guard, and the routes that take samples. */
@Internal
package dev.headroom.app.http;

import dev.headroom.queueing.api.Internal;
