/** What the stages share. The topics' JSON and its schemas are promised; these classes are not. */
@Internal
package dev.headroom.contracts;

import dev.headroom.queueing.api.Internal;
