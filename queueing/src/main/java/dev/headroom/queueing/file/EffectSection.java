package dev.headroom.queueing.file;

import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.Quantities;
import dev.headroom.queueing.document.Spelling;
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

    static Workload read(Field field, Workload plain, WorkSection work) {
        boolean closed = plain.intensity() instanceof Intensity.Closed;
        Workload workload = plain;
        for (Field setting : field.entries().stream().filter(Field::present).toList()) {
            workload = switch (setting.name()) {
                case "retries" -> workload.with(retries(setting));
                case "swapping" -> workload.with(swapping(setting, plain, work));
                case "paging" -> workload.with(paging(setting, plain, work));
                case "profile" -> workload.with(profile(setting));
                case "goal" -> workload.with(new Effect.Goal(Amounts.positive(needs(setting, closed, "users"), 1)));
                case "window" ->
                    workload.with(new Effect.Window(
                            Amounts.whole(needs(setting, !closed, "an arrivalRate"), 1, 1, WIDEST_WINDOW)));
                default -> workload;
            };
        }
        return workload;
    }

    private static Field needs(Field setting, boolean met, String what) {
        if (!met) {
            setting.problem("needs a workload with " + what + ".");
        }
        return setting;
    }

    private static Effect retries(Field field) {
        field.settings("items", "reads", "writes", "wasted", "backoff");
        Effect.Retries retries = new Effect.Retries(
                Amounts.positive(field.get("items").required(), 1e12),
                Amounts.whole(field.get("reads"), 0, 0, MOST_ITEMS_TOUCHED),
                Amounts.whole(field.get("writes"), 1, 0, MOST_ITEMS_TOUCHED),
                Amounts.share(field.get("wasted"), 1),
                Amounts.seconds(field.get("backoff"), 0));
        if (Math.max(retries.reads(), retries.writes()) > retries.items()) {
            field.problem("reads or writes more items than there are.");
        }
        return retries;
    }

    private static Effect swapping(Field field, Workload workload, WorkSection work) {
        field.settings("pool", "device", "time");
        String pool = field.get("pool").required().text("");
        Set<String> held = workload.work().holding().keySet();
        if (field.get("pool").present() && !held.contains(pool)) {
            field.get("pool").problem("is not a pool that this workload holds. " + Spelling.hint(pool, held));
        }
        return new Effect.Swapping(
                pool,
                served(field.get("device"), work),
                Amounts.seconds(field.get("time").required(), 0));
    }

    private static Effect paging(Field field, Workload workload, WorkSection work) {
        field.settings("memory", "lifetime", "processor", "device", "faultTime");
        TreeMap<Double, Effect.Lifetime> curve = new TreeMap<>();
        for (Field point : field.get("lifetime").required().entries()) {
            double memory = Quantities.number(point.name()).orElse(0);
            if (memory <= 0) {
                point.problem("must be an amount of memory above 0, as in {60: 9ms, 100: 30ms}.");
            }
            curve.put(memory, new Effect.Lifetime(memory, Amounts.duration(point.required())));
        }
        if (curve.isEmpty() && field.get("lifetime").isMapping()) {
            field.get("lifetime").problem("needs at least one point, as in {60: 9ms}.");
        }
        String processor = served(field.get("processor"), work);
        needs(field, processor.isEmpty() || workload.work().secondsAt(processor) > 0, "a demand at " + processor);
        return new Effect.Paging(
                Amounts.positive(field.get("memory").required(), 1),
                List.copyOf(curve.values()),
                processor,
                served(field.get("device"), work),
                Amounts.seconds(field.get("faultTime").required(), 0));
    }

    private static String served(Field field, WorkSection work) {
        String name = field.required().text("");
        if (field.present()) {
            work.requireServed(field, name);
        }
        return name;
    }

    private static Effect profile(Field field) {
        List<Effect.Period> periods = field.items().stream()
                .map(item -> item.isMapping()
                        ? new Effect.Period(
                                Amounts.duration(item.settings("duration", "load")
                                        .get("duration")
                                        .required()),
                                Amounts.nonNegative(item.get("load").required(), 1))
                        : new Effect.Period(1, Amounts.nonNegative(item.required(), 1)))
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
                            .put("items", Node.of(retries.items()))
                            .number("reads", retries.reads(), 0)
                            .number("writes", retries.writes(), 1)
                            .number("wasted", retries.wasted(), 1)
                            .number("backoff", retries.backoff(), 0)
                            .node());
        } else if (effect instanceof Effect.Swapping swapping) {
            workload.put(
                    "swapping",
                    new MappingWriter()
                            .put("pool", Node.of(swapping.pool()))
                            .put("device", Node.of(swapping.device()))
                            .put("time", Node.of(swapping.time()))
                            .node());
        } else if (effect instanceof Effect.Paging paging) {
            MappingWriter curve = new MappingWriter();
            paging.lifetime().forEach(point -> curve.put(Double.toString(point.memory()), Node.of(point.seconds())));
            workload.put(
                    "paging",
                    new MappingWriter()
                            .put("memory", Node.of(paging.memory()))
                            .put("lifetime", curve.node())
                            .put("processor", Node.of(paging.processor()))
                            .put("device", Node.of(paging.device()))
                            .put("faultTime", Node.of(paging.faultTime()))
                            .node());
        } else if (effect instanceof Effect.Profile profile) {
            workload.put(
                    "profile",
                    Node.of(profile.periods().stream()
                            .map(period -> new MappingWriter()
                                    .put("duration", Node.of(period.duration()))
                                    .put("load", Node.of(period.load()))
                                    .node())
                            .toList()));
        } else if (effect instanceof Effect.Goal goal) {
            workload.put("goal", Node.of(goal.throughput()));
        } else if (effect instanceof Effect.Window window) {
            workload.put("window", Node.of(window.size()));
        }
    }
}
