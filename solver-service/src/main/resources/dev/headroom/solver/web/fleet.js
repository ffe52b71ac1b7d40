// Every system, least headroom first.

const ROWS_SHOWN = 200;

function fleetSentence(systems) {
  const [tightest] = systems;
  if (systems.every(({ silent }) => silent)) return el("h1", `${systems.length === 1 ? tightest.system : "Every system"} has gone silent.`);
  if (!tightest.capacity) return el("h1", `Headroom is still learning ${systems.length === 1 ? tightest.system : `${systems.length} systems`}.`);
  const load = tightest.capacity.loadFactor.value;
  const alerting = systems.filter(({ firing }) => firing.length > 0).length;
  const unmeasured = systems.filter((entry) => entry.silent || isUnmeasured(entry)).length;
  const calm = unmeasured ? `${plural(unmeasured, "system")} ${unmeasured === 1 ? "is" : "are"} not being measured.` : "No alerts are firing.";
  return el("h1", `${tightest.system} ${systems.length === 1 ? "can take" : "has the least headroom:"} `,
    el("em", { class: isUnmeasured(tightest) ? "warn" : trustedTone(load, tightest.status) }, times(load)), " its current traffic. ",
    el("span", alerting ? `${plural(alerting, "system")} ${alerting === 1 ? "has" : "have"} alerts.` : calm));
}

function fleetRow(entry) {
  const { system, capacity, bottleneck, saturatesAt, firing, status, headline, at } = entry;
  const load = capacity?.loadFactor;
  const worst = firing.find((name) => alertTone({ name }) === "bad") ?? firing[0];
  const figures = !capacity ? el("span.aside.waiting", headline.startsWith(`${system}: `) ? headline.slice(system.length + 2).replace(/^n/, "N") : headline) : [
    el("span.room", el("b", { class: trustedTone(load.value, status) }, times(load.value)), el("span.aside", range(load, factor))),
    el("span.used",
      el("span.meter", el("i", { class: trustedTone(load.value, status), style: `width:${Math.min(100, 100 / load.value)}%` })),
      el("span.aside", `${number(capacity.current)} of ${number(capacity.throughput.value)} requests/s`)),
    el("span.limit", el("span.label", "Fills first: "), bottleneck),
    el("span.when", { class: !saturatesAt && "none" }, el("span.label", "Saturates "), saturatesAt ? `in ${span(secondsBetween(at, saturatesAt.value))}` : "–"),
  ];
  return el("a.row", { href: `#${new URLSearchParams({ system })}` }, el("b.name", system), figures,
    el("span.flags", worst && chip(alertTone({ name: worst }), firing.length > 1 ? `${worst} +${firing.length - 1}` : worst),
      entry.silent ? statusChip("silent")
        : [isStale(entry) && chip("warn", "Out of date"), (status !== "validated" || firing.length === 0) && statusChip(status)]));
}

function fleetPage({ systems }) {
  if (systems.length === 0) {
    return el("div.card.page", blank("curve", "No systems yet",
      el("p", "A system appears here when its first window of metrics closes. This page updates by itself."),
      el("p", "If none comes, see which series Headroom can use:"), el("pre", "headroom discover http://localhost:8080/metrics")));
  }
  const filter = (state.link.get("filter") ?? "").toLowerCase();
  const matching = systems.filter(({ system }) => system.toLowerCase().includes(filter));
  const search = el("input", {
    id: "filter", type: "search", placeholder: "Filter systems", "aria-label": "Filter systems", value: state.link.get("filter") ?? "",
    oninput: ({ target }) => setLink({ filter: target.value || null }, false), onchange: () => setLink({}),
  });
  return [
    el("div.hero", el("p.eyebrow", `${plural(systems.length, "system")}, least headroom first`), fleetSentence(systems)),
    card("fleet", "Systems", search,
      el("div.row.headings", { "aria-hidden": "true" }, ["System", "Headroom", "Load", "Fills first", "Saturates", "Status"].map((text) => el("span", text))),
      el("div", matching.slice(0, ROWS_SHOWN).map(fleetRow)),
      matching.length === 0 && blank("curve", "No system matches the filter"),
      matching.length > ROWS_SHOWN && el("p.note", `${matching.length - ROWS_SHOWN} more have more headroom. Filter to find one.`)),
  ];
}
