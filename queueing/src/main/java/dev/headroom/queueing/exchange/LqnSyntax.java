package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** Parses LQNS's text format into the elements of its XML format, so that one reader serves both. */
final class LqnSyntax {
    private static final Map<String, String> PROCESSOR_SCHEDULING =
            Map.of("f", "fcfs", "h", "hol", "p", "pp", "c", "cfs", "s", "ps", "i", "inf", "r", "rand");
    private static final Map<String, String> TASK_SCHEDULING = Map.of(
            "r",
            "ref",
            "n",
            "fcfs",
            "f",
            "fcfs",
            "h",
            "hol",
            "i",
            "inf",
            "p",
            "pri",
            "P",
            "poll",
            "b",
            "burst",
            "S",
            "semaphore",
            "W",
            "rwlock");
    private static final Map<String, String> OPTIONS = Map.of(
            "m", "multiplicity", "r", "replication", "R", "speed-factor", "z", "think-time", "q", "queue-length");
    private static final Map<String, String> PER_PHASE =
            Map.of("s", "host-demand-mean", "Z", "think-time", "c", "host-demand-cvsq", "M", "max-service-time");

    private final LqnTokens tokens;
    private final XmlElement root = new XmlElement("lqn-model", 1);
    private final Map<String, XmlElement> processors = new HashMap<>();
    private final Map<String, XmlElement> entries = new HashMap<>();

    private LqnSyntax(LqnTokens tokens) {
        this.tokens = tokens;
    }

    static XmlElement parse(String text, TranslationProblems problems) {
        LqnTokens tokens = new LqnTokens(text, problems);
        LqnSyntax syntax = new LqnSyntax(tokens);
        if (tokens.skip("G")) {
            tokens.list();
        }
        syntax.section("P", "processors", syntax::processor);
        if (tokens.skip("U")) {
            throw tokens.lack("groups with fair-share scheduling");
        }
        syntax.section("T", "tasks", syntax::task);
        syntax.section("E", "entries", syntax::entry);
        if (!tokens.peek().isEmpty()) {
            String word = tokens.take();
            throw switch (word) {
                case "A" -> tokens.lack("activity graphs");
                case "R", "C" -> tokens.lack("SPEX reports and convergence");
                default -> tokens.failure("expected the end of the file, but found \"" + word + "\".");
            };
        }
        return syntax.root;
    }

    private void section(String letter, String contents, Runnable declaration) {
        tokens.expect(letter, "which starts the " + contents);
        if (tokens.numberIsNext()) {
            tokens.take();
        }
        while (!tokens.skip("-1")) {
            declaration.run();
        }
    }

    private void processor() {
        tokens.expect("p", "which declares a processor");
        XmlElement processor = root.add(element("processor", tokens.take()));
        processors.put(processor.get("name", ""), processor);
        processor.set("scheduling", lookUp(PROCESSOR_SCHEDULING, "a processor's scheduling"));
        if (tokens.numberIsNext()) {
            processor.set("quantum", tokens.take());
        }
        options(processor);
    }

    private void task() {
        if (tokens.skip("I") || tokens.skip("O")) {
            throw tokens.lack("replication with fan-in and fan-out");
        }
        tokens.expect("t", "which declares a task");
        XmlElement task = element("task", tokens.take());
        task.set("scheduling", lookUp(TASK_SCHEDULING, "a task's scheduling"));
        for (String name : tokens.list()) {
            entries.put(name, task.add(element("entry", name)));
        }
        if (!processors.containsKey("q") && tokens.skip("q")) {
            task.set("queue-length", tokens.take());
        }
        lookUp(processors, "a processor").add(task);
        if (tokens.numberIsNext()) {
            task.set("priority", tokens.take());
        }
        options(task);
    }

    private void options(XmlElement element) {
        while (true) {
            if (tokens.skip("i")) {
                element.set("multiplicity", "inf");
            } else if (OPTIONS.containsKey(tokens.peek())) {
                element.set(lookUp(OPTIONS, "an option"), tokens.take());
            } else {
                return;
            }
        }
    }

    private void entry() {
        String letter = tokens.take();
        XmlElement entry = lookUp(entries, "an entry of any task");
        switch (letter) {
            case "a" -> entry.set("open-arrival-rate", tokens.take());
            case "p" -> entry.set("priority", tokens.take());
            case "s", "Z", "c", "M" ->
                eachPhase(entry, (phase, value) -> phase.set(Objects.requireNonNull(PER_PHASE.get(letter)), value));
            case "f" ->
                eachPhase(
                        entry,
                        (phase, value) -> phase.set("call-order", value.equals("0") ? "STOCHASTIC" : "DETERMINISTIC"));
            case "y", "z" -> {
                String callee = tokens.take();
                String tag = letter.equals("y") ? "synch-call" : "asynch-call";
                eachPhase(
                        entry,
                        (phase, value) -> phase.add(new XmlElement(tag, tokens.line()))
                                .set("dest", callee)
                                .set("calls-mean", value));
            }
            case "H" -> {
                while (tokens.lineGoesOn()) {
                    tokens.take();
                }
            }
            case "A" -> throw tokens.lack("activity graphs");
            case "F" -> throw tokens.lack("forwarding");
            case "P", "V", "R", "U", "W", "X" -> throw tokens.lack("semaphore and read-write lock tasks");
            case "i", "o" -> throw tokens.lack("replication with fan-in and fan-out");
            default -> throw tokens.failure("\"" + letter + "\" is not something that an entry can have.");
        }
    }

    private void eachPhase(XmlElement entry, BiConsumer<XmlElement, String> set) {
        XmlElement phases = entry.children().isEmpty()
                ? entry.add("entry-phase-activities")
                : entry.children().get(0);
        List<String> values = tokens.list();
        for (int i = 0; i < values.size(); i++) {
            if (i == phases.children().size()) {
                phases.add(new XmlElement("activity", tokens.line())).set("phase", i + 1);
            }
            set.accept(phases.children().get(i), values.get(i));
        }
    }

    private XmlElement element(String tag, String name) {
        return new XmlElement(tag, tokens.line()).set("name", name);
    }

    private <T> T lookUp(Map<String, T> known, String what) {
        String word = tokens.take();
        T found = known.get(word);
        if (found == null) {
            throw tokens.failure("\"" + word + "\" is not " + what + ". "
                    + SpellingSuggestions.hint(word, new TreeSet<>(known.keySet())));
        }
        return found;
    }
}
