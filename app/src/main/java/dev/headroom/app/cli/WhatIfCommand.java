package dev.headroom.app.cli;

import dev.headroom.contracts.Json;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.file.SavedModel;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.whatif.WhatIfAnswer;
import dev.headroom.solver.whatif.WhatIfBasis;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "what-if", description = "Compare a model before and after a change, or over a range of one field.")
@SuppressWarnings("NullAway.Init")
final class WhatIfCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "A model file, such as one from analyze --save-model.")
    private Path file;

    @Option(names = "--load", paramLabel = "FACTOR", description = "Multiply all traffic.")
    private String load = "1";

    @Option(names = "--traffic", paramLabel = "WORKLOAD=FACTOR", description = "Multiply one workload's traffic.")
    private List<String> traffic = new ArrayList<>();

    @Option(
            names = "--servers",
            paramLabel = "NAME=COUNT",
            description = "Set servers, a pool's size or a task's threads.")
    private List<String> servers = new ArrayList<>();

    @Option(names = "--lose", paramLabel = "NAME=COUNT", description = "Lose that many servers.")
    private List<String> lose = new ArrayList<>();

    @Option(names = "--faster", paramLabel = "RESOURCE=FACTOR", description = "Make a resource so many times as fast.")
    private List<String> faster = new ArrayList<>();

    @Option(
            names = "--shorter",
            paramLabel = "LOCK=SHARE",
            description = "Hold a lock or pool for only this share of the work.")
    private List<String> shorter = new ArrayList<>();

    @Option(names = "--balance", paramLabel = "DEVICE,DEVICE", description = "Spread visits evenly over these devices.")
    private List<String> balance = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Change any field, or add a part given in braces.")
    private List<String> set = new ArrayList<>();

    @Option(names = "--measured", paramLabel = "WORKLOAD=TIME", description = "Scale times to this measured mean.")
    private List<String> measured = new ArrayList<>();

    @Option(names = "--objective", paramLabel = "[WORKLOAD:]p95=TIME", description = "Say whether this is met.")
    private List<String> objectives = new ArrayList<>();

    @Option(
            names = "--sweep",
            paramLabel = "PATH=FROM:TO[:STEP]",
            description = "Answer at each value of a field, or of 'load'. Also PATH=A,B,C.")
    private @Nullable String sweep;

    @Option(names = "--sensitivity", description = "Show which inputs the answer rests on.")
    private boolean sensitivity;

    @Option(names = "--csv", description = "Print the sweep as CSV.")
    private boolean csv;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public void run() {
        if (csv && (sweep == null || json || sensitivity)) {
            throw new BadInputException("--csv needs --sweep, and goes with neither --json nor --sensitivity.");
        }
        SavedModel saved = SavedModel.read(file, List.of());
        Model model = saved.model();
        List<ResponseTimeBound> bounds = ObjectiveFlags.of(objectives, saved);
        WhatIfAnswer answer = WhatIfAnswer.answer(
                question(),
                WhatIfBasis.of(model, bounds, NameValueFlags.amounts("--measured", measured, QuantityParser::seconds)));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.pretty(answer));
        } else {
            answer.cautions().forEach(spec.commandLine().getErr()::println);
            out.println(csv ? answer.csv().orElseThrow() : answer.text());
        }
    }

    /** The flags as the body that the API takes, so that both are checked by the same code. */
    private Document question() {
        Map<String, DocumentNode> fields = new LinkedHashMap<>();
        fields.put("load", DocumentNode.of(load));
        fields.put("traffic", NameValueFlags.node("--traffic", traffic));
        fields.put("servers", NameValueFlags.node("--servers", servers));
        fields.put("lose", NameValueFlags.node("--lose", lose));
        fields.put("faster", NameValueFlags.node("--faster", faster));
        fields.put("shorter", NameValueFlags.node("--shorter", shorter));
        fields.put(
                "balance",
                DocumentNode.of(balance.stream().map(WhatIfCommand::list).toList()));
        fields.put("set", NameValueFlags.node("--set", set));
        fields.put("sensitivity", DocumentNode.of(String.valueOf(sensitivity)));
        if (sweep != null) {
            fields.put("sweep", sweep(NameValueFlags.split("--sweep", sweep)));
        }
        return new Document("what-if", DocumentNode.of(fields));
    }

    private static DocumentNode sweep(Map.Entry<String, String> given) {
        Map<String, DocumentNode> fields = new LinkedHashMap<>();
        fields.put("path", DocumentNode.of(given.getKey()));
        String[] range = given.getValue().split(":", 3);
        if (range.length == 1) {
            fields.put("values", list(range[0]));
        } else {
            IntStream.range(0, range.length)
                    .forEach(i -> fields.put(List.of("from", "to", "step").get(i), DocumentNode.of(range[i])));
        }
        return DocumentNode.of(fields);
    }

    private static DocumentNode list(String items) {
        return DocumentNode.of(Stream.of(items.split(",", -1))
                .<DocumentNode>map(item -> DocumentNode.of(item.strip()))
                .toList());
    }
}
