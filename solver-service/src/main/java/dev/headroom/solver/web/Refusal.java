package dev.headroom.solver.web;

import java.util.List;

/** A request that cannot be answered, with its status and every reason. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final List<String> problems;

    record Body(int version, List<String> problems) {}

    Refusal(int status, String problem) {
        this(status, List.of(problem));
    }

    Refusal(int status, List<String> problems) {
        super(String.join(" ", problems), null, false, false);
        this.status = status;
        this.problems = problems;
    }

    int status() {
        return status;
    }

    Body body() {
        return new Body(1, problems);
    }
}
