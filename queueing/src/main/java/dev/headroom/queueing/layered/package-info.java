/** Tasks that call each other, solved as rendezvous networks. Not part of the API. */
@Internal
package dev.headroom.queueing.layered;

import dev.headroom.queueing.api.Internal;
