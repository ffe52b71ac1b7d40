package dev.headroom.solver.web;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.BaselineRevision;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.file.SavedModel;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.SystemView;
import dev.headroom.solver.whatif.WhatIfAnswer;
import dev.headroom.solver.whatif.WhatIfBasis;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The dashboard, the API and {@code /metrics}. Access, security headers and sending a {@link RefusedRequest} are left to the server. */
public final class ApiRoutes {
    private static final String SYSTEM = "/api/v1/systems/{name}";

    private static final String EXPOSITION = "text/plain; version=0.0.4; charset=utf-8";
    private static final int WHAT_IFS_AT_ONCE = 4;
    private static final Duration WHAT_IF_PATIENCE = Duration.ofSeconds(10);

    private final FleetState fleet;
    private final PrometheusMeterRegistry registry;
    private final WhatIfService whatIfService = new WhatIfService(WHAT_IFS_AT_ONCE, WHAT_IF_PATIENCE);

    public ApiRoutes(FleetState fleet, PrometheusMeterRegistry registry) {
        this.fleet = fleet;
        this.registry = registry;
        registry.getPrometheusRegistry().register(new FleetMetrics(fleet));
    }

    public void register(JavalinConfig config) {
        config.routes.get("/metrics", this::metrics);
        config.routes.get("/api/v1/systems", context -> json(context, FleetOverview.of(fleet)));
        config.routes.get(SYSTEM, context -> json(context, system(context)));
        config.routes.get(SYSTEM + "/model", this::model);
        config.routes.get(SYSTEM + "/difference", this::difference);
        config.routes.post(SYSTEM + "/what-if", this::whatIf);
        config.routes.get(
                "/api/v1/openapi.yaml",
                context -> text(context, "application/yaml", DashboardFiles.resource("openapi.yaml")));
        config.routes.get("/", context -> text(context, "text/html", DashboardFiles.served()));
        config.routes.get("/dashboard.css", context -> text(context, "text/css", DashboardFiles.styles()));
        config.routes.get("/dashboard.js", context -> text(context, "text/javascript", DashboardFiles.script()));
        config.routes.get(
                "/runbooks/{name}", context -> text(context, "text/plain", runbook(context.pathParam("name"))));
        config.routes.get("/icon.svg", context -> text(context, "image/svg+xml", DashboardFiles.resource("icon.svg")));
    }

    /** A large fleet has millions of lines, so they are sent as they are written, and {@code name[]} picks some metrics alone. */
    private void metrics(Context context) throws IOException {
        Set<String> names = Set.copyOf(context.queryParams("name[]"));
        context.header("Cache-Control", "no-cache").contentType(EXPOSITION);
        registry.scrape(context.outputStream(), EXPOSITION, names.isEmpty() ? null : names);
    }

    private SystemView system(Context context) {
        String name = context.pathParam("name");
        return fleet.system(name).orElseThrow(() -> {
            List<String> known = fleet.systems().stream()
                    .map(view -> view.projection().system())
                    .toList();
            return new RefusedRequest(
                    404,
                    name + " is not a known system. "
                            + (known.isEmpty()
                                    ? "No system has finished a window yet."
                                    : SpellingSuggestions.hint(name, known)));
        });
    }

    private static Model modelOf(SystemView view) {
        Model model = view.projection().model();
        if (model == null) {
            throw new RefusedRequest(409, view.headline());
        }
        return model;
    }

    /** YAML unless JSON is asked for. {@code solve} reads either. */
    private void model(Context context) {
        SystemView view = system(context);
        SavedModel saved = view.projection().saved(modelOf(view));
        if (accepts(context, "application/json")) {
            text(context, "application/json", saved.json());
        } else {
            text(context, "application/yaml", saved.yaml());
        }
    }

    private void whatIf(Context context) throws IOException, InterruptedException {
        SystemView view = system(context);
        if (view.silent()) {
            throw new RefusedRequest(409, view.headline());
        }
        WhatIfBasis basis = WhatIfBasis.of(view.projection(), modelOf(view));
        Document question = WhatIfService.read(context.bodyInputStream());
        WhatIfAnswer answer = whatIfService.answer(() -> WhatIfAnswer.answer(question, basis));
        Optional<String> csv = accepts(context, "text/csv") ? answer.csv() : Optional.empty();
        if (csv.isPresent()) {
            text(context, "text/csv", csv.get() + "\n");
        } else {
            json(context, answer);
        }
    }

    private static boolean accepts(Context context, String type) {
        return Objects.requireNonNullElse(context.header("Accept"), "").contains(type);
    }

    private void difference(Context context) {
        SystemView view = system(context);
        List<BaselineRevision> history = view.projection().history();
        if (history.isEmpty()) {
            throw new RefusedRequest(409, view.headline());
        }
        BaselineRevision from = revision(context, "from", history, Math.max(0, history.size() - 2));
        json(context, BaselineDifference.between(from, revision(context, "to", history, history.size() - 1)));
    }

    private static BaselineRevision revision(
            Context context, String parameter, List<BaselineRevision> history, int otherwise) {
        String wanted = context.queryParam(parameter);
        List<String> kept =
                history.stream().map(old -> String.valueOf(old.revision())).toList();
        if (wanted != null && !kept.contains(wanted)) {
            throw new RefusedRequest(
                    404,
                    parameter + "=" + wanted + " is not a revision that is kept. Those are " + String.join(", ", kept)
                            + ".");
        }
        return history.get(wanted == null ? otherwise : kept.indexOf(wanted));
    }

    static void json(Context context, Object body) {
        context.header("Cache-Control", "no-store")
                .contentType("application/json")
                .result(Json.write(body));
    }

    private static void text(Context context, String type, String body) {
        context.header("Cache-Control", "no-cache")
                .contentType(type + "; charset=utf-8")
                .result(body.getBytes(StandardCharsets.UTF_8));
    }

    private static String runbook(String page) {
        return Arrays.stream(Alert.Name.values())
                .map(Alert.Name::runbook)
                .filter(path -> path.equals("runbooks/" + page))
                .findFirst()
                .map(DashboardFiles::resource)
                .orElseThrow(() -> new RefusedRequest(404, "No alert has the runbook " + page + "."));
    }
}
