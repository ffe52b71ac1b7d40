package dev.headroom.solver.web;

import io.javalin.http.Context;
import java.util.List;

/** A request that cannot be answered, with its status and every reason. */
public final class RefusedRequest extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final List<String> problems;

    private record Body(int version, List<String> problems) {}

    public RefusedRequest(int status, String problem) {
        this(status, List.of(problem));
    }

    RefusedRequest(int status, List<String> problems) {
        super(String.join(" ", problems), null, false, false);
        this.status = status;
        this.problems = problems;
    }

    public int status() {
        return status;
    }

    public void send(Context request) {
        ApiRoutes.json(request.status(status), new Body(1, problems));
    }
}
