// Alerts and baselines in time, and the difference between any two baselines.

function alertTone({ name, labels }) {
  return (name === "SaturationForecast" || name === "ObjectiveAtRisk") && labels.severity !== "warning"
    ? "bad"
    : "warn";
}

function alertBanner(alert) {
  const { summary, evidence, action } = alert.annotations;
  return el(
    "details.notice.alert",
    { class: alertTone(alert) },
    el(
      "summary",
      glyph("warning"),
      el("span.between", el("b", summary), el("span.aside", `${alert.name} · ${moment(alert.startsAt)} UTC`)),
    ),
    el("p", evidence),
    el("p", el("b", action)),
    location.protocol.startsWith("http") && el("p", el("a", { href: `runbooks/${alert.name}.md` }, "Runbook")),
  );
}

function timelineCard({ alerts, history }) {
  // A refit that changed neither the status nor the bottleneck would only bury the alerts.
  const notable = history.filter(
    ({ status, bottleneck }, i) =>
      i === 0 ||
      i === history.length - 1 ||
      status !== history[i - 1].status ||
      bottleneck !== history[i - 1].bottleneck,
  );
  const events = [
    ...alerts.map((alert) => ({
      at: alert.startsAt,
      tone: alert.endsAt ? "ended" : alertTone(alert),
      title: alert.name,
      text: alert.annotations.summary,
      status: alert.endsAt ? `resolved after ${span(secondsBetween(alert.startsAt, alert.endsAt))}` : "firing",
    })),
    ...notable.map(({ revision, fittedAt, status, capacity, bottleneck }) => ({
      at: fittedAt,
      tone: status === "validated" ? "good" : "ended",
      title: `Baseline ${revision}`,
      status,
      text: capacity == null ? "" : `${number(capacity)} requests/s, limited by ${bottleneck}.`,
    })),
  ];
  const newest = (a, b) => Date.parse(b.at) - Date.parse(a.at);
  const items = events
    .sort(newest)
    .map(({ at, tone, title, status, text }) =>
      el(
        "div.event",
        el("i", { class: tone }),
        el(
          "div",
          el(
            "div.between",
            el("span", el("b", title), el("span.aside", ` ${status}`)),
            el("time.aside", { datetime: at }, moment(at)),
          ),
          el("p", text),
        ),
      ),
    );
  return card(
    "timeline",
    "Alerts and baselines",
    el("span.aside", "UTC"),
    items.length ? el("div.events", firstFew(items, 5, "events")) : blank("clock", "Nothing has happened yet"),
  );
}

function differences(from, to) {
  const keys = (a, b) => [...new Set([...Object.keys(a ?? {}), ...Object.keys(b ?? {})])];
  const demands = keys(from.demands, to.demands).flatMap((workload) => {
    const [before, after] = [named(from.demands, workload), named(to.demands, workload)];
    return keys(before, after).map((resource) => [
      `${workload} at ${resource}`,
      named(before, resource) ?? 0,
      named(after, resource) ?? 0,
    ]);
  });
  const largest = demands.sort((a, b) => Math.abs(b[2] - b[1]) - Math.abs(a[2] - a[1])).slice(0, 6);
  const servers = keys(from.servers, to.servers).filter(
    (name) => named(from.servers, name) !== named(to.servers, name),
  );
  return [
    compared("Capacity", from.capacity ?? undefined, to.capacity ?? undefined, (value) => `${number(value)}/s`, 1),
    ["Bottleneck", from.bottleneck ?? "–", el("b", to.bottleneck ?? "–"), null],
    ...servers
      .slice(0, 4)
      .map((name) => compared(`${name} servers`, named(from.servers, name), named(to.servers, name), number, 0)),
    ...largest
      .filter(([, before, after]) => before !== after)
      .map(([label, before, after]) => compared(label, before, after, seconds, -1)),
  ];
}

function differenceCard({ history }) {
  const title = "Compare baselines";
  if (history.length < 2) {
    return card(
      "difference",
      title,
      null,
      blank("curve", "Only one baseline so far", el("p", "When another replaces it, what changed shows here.")),
    );
  }
  const find = (key) => history.find(({ revision }) => String(revision) === state.link.get(key));
  const lastOfAnotherKind = history.findLast(
    (old) => old.status === "validated" && old.bottleneck !== history.at(-1).bottleneck,
  );
  const from = find("from") ?? lastOfAnotherKind ?? history.at(-2);
  const to = find("to") ?? history.at(-1);
  const options = history.map(({ revision, fittedAt }) => [String(revision), `No. ${revision} · ${moment(fittedAt)}`]);
  const pick = (key, label, chosen) =>
    choice(key, label, options, String(chosen.revision), (value) => setLink({ [key]: value }));
  return card(
    "difference",
    title,
    null,
    el("div.pair", pick("from", "Earlier baseline", from), pick("to", "Later baseline", to)),
    table(["Largest changes", `No. ${from.revision}`, `No. ${to.revision}`, "Change"], differences(from, to)),
    el("p.note", "Each capacity is at the mix of its own time, so it can move while the demands stand still."),
  );
}
