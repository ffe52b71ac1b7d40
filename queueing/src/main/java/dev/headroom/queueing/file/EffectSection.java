package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Workload;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;

/** A workload's effects in a model file. */
final class EffectSection {
    private static final int MOST_ITEMS_TOUCHED = 10_000;
    private static final int MOST_PERIODS = 200;
    private static final int WIDEST_WINDOW = 32;

    private EffectSection() {}

    static Workload read(DocumentField field, Workload plain, WorkSection work) {
        boolean closed = plain.intensity() instanceof Intensity.Closed;
        Workload workload = plain;
        for (DocumentField setting :
                field.entries().stream().filter(DocumentField::present).toList()) {
            workload = switch (setting.name()) {
                case "retries" -> workload.with(retries(setting));
                case "swapping" -> workload.with(swapping(setting, plain, work));
                case "paging" -> workload.with(paging(setting, plain, work));
                case "profile" -> workload.with(profile(setting));
                case "goal" ->
                    workload.with(new Effect.Goal(BoundedNumbers.positive(needs(setting, closed, "users"), 1)));
                case "window" ->
                    workload.with(new Effect.Window(
                            BoundedNumbers.whole(needs(setting, !closed, "an arrivalRate"), 1, 1, WIDEST_WINDOW)));
                default -> workload;
            };
        }
        return workload;
    }

    private static DocumentField needs(DocumentField setting, boolean met, String what) {
        if (!met) {
            setting.problem("needs a workload with " + what + ".");
        }
        return setting;
    }

    private static Effect retries(DocumentField field) {
        field.settings("items", "reads", "writes", "wasted", "backoff");
        Effect.Retries retries = new Effect.Retries(
                BoundedNumbers.positive(field.get("items").required(), 1e12),
                BoundedNumbers.whole(field.get("reads"), 0, 0, MOST_ITEMS_TOUCHED),
                BoundedNumbers.whole(field.get("writes"), 1, 0, MOST_ITEMS_TOUCHED),
                BoundedNumbers.share(field.get("wasted"), 1),
                BoundedNumbers.seconds(field.get("backoff"), 0));
        if (Math.max(retries.reads(), retries.writes()) > retries.items()) {
            field.problem("reads or writes more items than there are.");
        }
        return retries;
    }

    private static Effect swapping(DocumentField field, Workload workload, WorkSection work) {
        field.settings("pool", "device", "time");
        String pool = field.get("pool").required().text("");
        Set<String> held = workload.work().holding().keySet();
        if (field.get("pool").present() && !held.contains(pool)) {
            field.get("pool")
                    .problem("is not a pool that this workload holds. " + SpellingSuggestions.hint(pool, held));
        }
        return new Effect.Swapping(
                pool,
                served(field.get("device"), work),
                BoundedNumbers.seconds(field.get("time").required(), 0));
    }

    private static Effect paging(DocumentField field, Workload workload, WorkSection work) {
        field.settings("memory", "lifetime", "processor", "device", "faultTime");
        TreeMap<Double, Effect.Lifetime> curve = new TreeMap<>();
        for (DocumentField point : field.get("lifetime").required().entries()) {
            double memory = QuantityParser.number(point.name()).orElse(0);
            if (memory <= 0) {
                point.problem("must be an amount of memory above 0, as in {60: 9ms, 100: 30ms}.");
            }
            curve.put(memory, new Effect.Lifetime(memory, BoundedNumbers.duration(point.required())));
        }
        if (curve.isEmpty() && field.get("lifetime").isMapping()) {
            field.get("lifetime").problem("needs at least one point, as in {60: 9ms}.");
        }
        String processor = served(field.get("processor"), work);
        needs(field, processor.isEmpty() || workload.work().secondsAt(processor) > 0, "a demand at " + processor);
        return new Effect.Paging(
                BoundedNumbers.positive(field.get("memory").required(), 1),
                List.copyOf(curve.values()),
                processor,
                served(field.get("device"), work),
                BoundedNumbers.seconds(field.get("faultTime").required(), 0));
    }

    private static String served(DocumentField field, WorkSection work) {
        String name = field.required().text("");
        if (field.present()) {
            work.requireServed(field, name);
        }
        return name;
    }

    private static Effect profile(DocumentField field) {
        List<Effect.Period> periods = field.items().stream()
                .map(item -> item.isMapping()
                        ? new Effect.Period(
                                BoundedNumbers.duration(item.settings("duration", "load")
                                        .get("duration")
                                        .required()),
                                BoundedNumbers.nonNegative(item.get("load").required(), 1))
                        : new Effect.Period(1, BoundedNumbers.nonNegative(item.required(), 1)))
                .toList();
        if (periods.isEmpty() || periods.size() > MOST_PERIODS) {
            field.problem("needs from 1 to " + MOST_PERIODS + " periods.");
        }
        return new Effect.Profile(periods);
    }

    static void write(Effect effect, MappingWriter workload) {
        if (effect instanceof Effect.Retries retries) {
            workload.put(
                    "retries",
                    new MappingWriter()
                            .put("items", DocumentNode.of(retries.items()))
                            .number("reads", retries.reads(), 0)
                            .number("writes", retries.writes(), 1)
                            .number("wasted", retries.wasted(), 1)
                            .number("backoff", retries.backoff(), 0)
                            .node());
        } else if (effect instanceof Effect.Swapping swapping) {
            workload.put(
                    "swapping",
                    new MappingWriter()
                            .put("pool", DocumentNode.of(swapping.pool()))
                            .put("device", DocumentNode.of(swapping.device()))
                            .put("time", DocumentNode.of(swapping.time()))
                            .node());
        } else if (effect instanceof Effect.Paging paging) {
            MappingWriter curve = new MappingWriter();
            paging.lifetime()
                    .forEach(point -> curve.put(Double.toString(point.memory()), DocumentNode.of(point.seconds())));
            workload.put(
                    "paging",
                    new MappingWriter()
                            .put("memory", DocumentNode.of(paging.memory()))
                            .put("lifetime", curve.node())
                            .put("processor", DocumentNode.of(paging.processor()))
                            .put("device", DocumentNode.of(paging.device()))
                            .put("faultTime", DocumentNode.of(paging.faultTime()))
                            .node());
        } else if (effect instanceof Effect.Profile profile) {
            workload.put(
                    "profile",
                    DocumentNode.of(profile.periods().stream()
                            .map(period -> new MappingWriter()
                                    .put("duration", DocumentNode.of(period.duration()))
                                    .put("load", DocumentNode.of(period.load()))
                                    .node())
                            .toList()));
        } else if (effect instanceof Effect.Goal goal) {
            workload.put("goal", DocumentNode.of(goal.throughput()));
        } else if (effect instanceof Effect.Window window) {
            workload.put("window", DocumentNode.of(window.size()));
        }
    }
}
