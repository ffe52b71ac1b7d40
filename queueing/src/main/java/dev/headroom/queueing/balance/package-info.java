/** Exact solutions of small models, as Markov chains. Not part of the API. */
@Internal
package dev.headroom.queueing.balance;

import dev.headroom.queueing.api.Internal;
