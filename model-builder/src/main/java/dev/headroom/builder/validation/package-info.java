/** The blind hold-out, and the reasons for a verdict. */
@Internal
package dev.headroom.builder.validation;

import dev.headroom.queueing.api.Internal;
