/** Answers to questions about a model, the same on the command line and in the API: {@code WhatIfAnswer} and {@code PlanAnswer}. */
@Internal
package dev.headroom.solver.whatif;

import dev.headroom.queueing.api.Internal;
