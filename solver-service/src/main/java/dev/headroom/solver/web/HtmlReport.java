package dev.headroom.solver.web;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.SystemView;
import dev.headroom.solver.whatif.WhatIfAnswer;
import dev.headroom.solver.whatif.WhatIfBasis;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/** The dashboard as one file, which needs no server and no network. Its load control steps through stored answers. */
public final class HtmlReport {
    private static final List<Double> LOADS =
            List.of(0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0);

    private record Contents(FleetOverview overview, List<Entry> systems) {}

    private record Entry(SystemView view, List<Answer> answers) {}

    private record Answer(double load, WhatIfAnswer answer) {}

    private HtmlReport() {}

    public static String html(FleetState fleet) {
        Contents contents = new Contents(
                FleetOverview.of(fleet),
                fleet.systems().stream().map(HtmlReport::entry).toList());
        // Without "<", no name can end the script element.
        String data = new String(Json.write(contents), StandardCharsets.UTF_8).replace("<", "\\u003c");
        String icon = Base64.getEncoder()
                .encodeToString(DashboardFiles.resource("icon.svg").getBytes(StandardCharsets.UTF_8));
        return DashboardFiles.with(
                "<link rel=\"icon\" href=\"data:image/svg+xml;base64," + icon + "\"><style>" + DashboardFiles.styles()
                        + "</style>",
                "<script id=\"report\" type=\"application/json\">" + data + "</script><script>"
                        + DashboardFiles.script() + "</script>");
    }

    private static Entry entry(SystemView view) {
        Projection now = view.projection();
        Model model = now.model();
        List<Answer> answers = new ArrayList<>();
        for (double load : model == null ? List.<Double>of() : LOADS) {
            Document question = Document.parse("report", "{load: " + load + ", plan: true, sensitivity: true}");
            answers.add(new Answer(
                    load, WhatIfAnswer.answer(question, WhatIfBasis.of(now, Objects.requireNonNull(model)))));
        }
        return new Entry(view, answers);
    }
}
