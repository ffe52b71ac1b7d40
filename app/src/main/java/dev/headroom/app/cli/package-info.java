/** The command line: a class for each command, and the flags that they share. */
@Internal
package dev.headroom.app.cli;

import dev.headroom.queueing.api.Internal;
