package dev.headroom.app.cli;

import dev.headroom.app.replay.ParallelPipeline;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.document.TextDecoder;
import dev.headroom.queueing.file.SavedModel;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.FleetTable;
import dev.headroom.solver.fleet.SystemView;
import dev.headroom.solver.web.HtmlReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code headroom analyze}: the live stages' logic over files or a Prometheus's history, with no broker. */
@Command(
        name = "analyze",
        description = "Learn from recorded metrics, or from a Prometheus, and say what each system can take.")
final class AnalyzeCommand implements Callable<Integer> {
    private static final int MAX_REJECTIONS_SHOWN = 5;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "FILE", arity = "0..*", description = "Metric histories, gzipped or not.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private final ConfigFlag config = new ConfigFlag();

    @Mixin
    private final HistoryFlags history = new HistoryFlags();

    @Mixin
    private final PrometheusFlags prometheus = new PrometheusFlags();

    @Option(
            names = "--save-model",
            paramLabel = "FILE",
            description = "Write the baseline as a model file, for solve, what-if and plan.")
    private @Nullable Path saveModel;

    @Option(
            names = "--system",
            paramLabel = "NAME",
            description = "The system whose model to save, where there are several.")
    private @Nullable String system;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write the dashboard as one file.")
    private @Nullable Path report;

    @Option(names = "--json", description = "Print the result as JSON, and nothing else, on standard output.")
    private boolean json;

    @Option(
            names = "--csv",
            description = "Print one row for each service as CSV, and nothing else, on standard output.")
    private boolean csv;

    private long rejected;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (system != null && saveModel == null) {
            throw new BadInputException("--system chooses whose model to save, so it needs --save-model.");
        }
        if (prometheus.given() != files.isEmpty()) {
            throw new BadInputException("Give either files or --prometheus URL to analyze.");
        }
        if (json && csv) {
            throw new BadInputException("--json and --csv both take standard output. Keep one.");
        }
        Stream.of(saveModel, report).filter(Objects::nonNull).forEach(this::checkTarget);
        FleetState fleet;
        try (ParallelPipeline pipeline =
                new ParallelPipeline(Runtime.getRuntime().availableProcessors())) {
            fleet = replay(pipeline, err);
        }
        out.println(printed(fleet));
        if (report != null) {
            write(report, HtmlReport.html(fleet));
        }
        if (saveModel != null) {
            save(chosen(fleet).projection(), saveModel, err);
        }
        return 0;
    }

    private String printed(FleetState fleet) {
        if (json) {
            return Json.pretty(fleet.analysis());
        }
        if (csv || prometheus.given()) {
            FleetTable table = new FleetTable(fleet.systems(), config.withoutRequests());
            return csv ? table.csv() : table.text();
        }
        return fleet.systems().stream()
                .map(SystemView::summary)
                .map(String::stripTrailing)
                .collect(Collectors.joining("\n\n"));
    }

    private FleetState replay(ParallelPipeline pipeline, PrintWriter err) throws IOException, InterruptedException {
        SeriesFilter filter = config.filter();

        WindowReplay replay = new WindowReplay(
                filter,
                pipeline,
                rejection -> {
                    if (rejected++ < MAX_REJECTIONS_SHOWN) {
                        err.println(rejection.source() + ": " + rejection.reason());
                    }
                },
                err::println);
        if (prometheus.given()) {
            prometheus.read(
                    config.selectors(), replay, new ProgressBar(err, "Reading the history", Terminal.attached()));
        } else {
            new HistoryReader(files, history.options(), config.file().isPresent() ? config.selectors() : List.of())
                    .read(replay);
        }
        replay.finish();
        FleetState fleet = pipeline.finish();
        // For a whole cluster these notes would bury the table. 'headroom discover' prints them.
        if (!prometheus.given() || fleet.systems().isEmpty()) {
            config.discovered().forEach(err::println);
        }
        if (rejected > 0) {
            err.println("Records that were left out: " + rejected + ".");
        }
        if (fleet.systems().isEmpty()) {
            List<String> problems = new ArrayList<>(filter.unmatched());
            problems.add(
                    0,
                    filter.systems().isEmpty()
                            ? "No system was recognised in " + (prometheus.given() ? "that Prometheus" : "these files")
                                    + ". 'headroom discover' says what is missing, and --config says which series mean what."
                            : (prometheus.given() ? "That history does" : "These files do")
                                    + " not fill a single window.");
            throw new BadInputException(problems);
        }
        filter.unmatched().forEach(err::println);
        return fleet;
    }

    private SystemView chosen(FleetState fleet) {
        List<String> names =
                fleet.systems().stream().map(view -> view.projection().system()).toList();
        if (system == null && names.size() > 1) {
            throw new BadInputException(
                    "--save-model saves one system. Name it with --system: " + String.join(", ", names) + ".");
        }
        String name = system == null ? names.get(0) : system;
        return fleet.system(name)
                .orElseThrow(() -> new BadInputException(
                        "--system: there is no \"" + name + "\". " + SpellingSuggestions.hint(name, names)));
    }

    /** Having no baseline is an answer, so it is said and is no failure. */
    private static void save(Projection projection, Path file, PrintWriter err) {
        Model model = projection.model();
        if (model == null) {
            err.println(file + " was not written: " + projection.system() + " has no baseline.");
            return;
        }
        SavedModel saved = projection.saved(model);
        if (file.toString().endsWith(".json")) {
            write(file, saved.json());
        } else {
            String status = SpellingSuggestions.word(projection.baseline().status());
            write(file, "# A " + status + " baseline, at the load of " + projection.at() + ".\n" + saved.yaml());
        }
    }

    /** Before the work, so that a long analysis is not lost to a typing mistake, nor an input overwritten. */
    private void checkTarget(Path file) {
        Path target = file.toAbsolutePath().normalize();
        if (Stream.concat(files.stream(), config.file().stream())
                .anyMatch(input -> input.toAbsolutePath().normalize().equals(target))) {
            throw new BadInputException(file + ": is an input too. Choose another name to write to.");
        }
        if (Files.isDirectory(target) || !Files.isDirectory(Objects.requireNonNull(target.getParent()))) {
            throw new BadInputException(file + ": cannot be written: "
                    + (Files.isDirectory(target) ? "it is a folder." : "its folder does not exist."));
        }
    }

    private static void write(Path file, String text) {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be written: " + TextDecoder.cause(file, e));
        }
    }
}
