// Every system, least headroom first.

const ROWS_SHOWN = 200;

/** Each column's heading, and what it is sorted by. The server's own order is by headroom. */
const COLUMNS = {
  System: ({ system }) => system,
  Headroom: () => 0,
  "Busy hour": (entry) => -(busiest(entry)?.throughput ?? 0),
  "Fills first": (entry) => busiest(entry)?.bottleneck ?? "~",
  Saturates: ({ saturatesAt }) => saturatesAt?.value ?? "~",
  Replicas: ({ replicas }) => -(replicas?.current ?? 0),
  Status: ({ status, firing }) => `${firing.length > 0 ? 0 : 1}${status}`,
};

/** A projection of an earlier release has no busy hour, so its current load stands in. */
function busiest({ busyHour, tightestLimit, capacity, bottleneck }) {
  if (busyHour && tightestLimit)
    return { ...busyHour, loadFactor: tightestLimit.loadFactor, bottleneck: tightestLimit.bottleneck };
  return busyHour ?? (capacity && { throughput: capacity.current, loadFactor: capacity.loadFactor, bottleneck });
}

function sortedBy(heading, systems) {
  const key = Object.hasOwn(COLUMNS, heading) ? COLUMNS[heading] : COLUMNS.Headroom;
  return systems.toSorted((a, b) => (key(a) > key(b)) - (key(a) < key(b)));
}

function fleetSentence(systems) {
  const [tightest] = systems;
  if (systems.every(({ silent }) => silent))
    return el("h1", `${systems.length === 1 ? tightest.system : "Every system"} has gone silent.`);
  if (!tightest.capacity)
    return el(
      "h1",
      `Headroom is still learning ${systems.length === 1 ? tightest.system : `${systems.length} systems`}.`,
    );
  const load = busiest(tightest).loadFactor.value;
  const alerting = systems.filter(({ firing }) => firing.length > 0).length;
  const unmeasured = systems.filter((entry) => entry.silent || isUnmeasured(entry)).length;
  const troubles = [
    unmeasured && `${plural(unmeasured, "system")} ${unmeasured === 1 ? "is" : "are"} not being measured.`,
    alerting && `${plural(alerting, "system")} ${alerting === 1 ? "has" : "have"} alerts.`,
  ].filter(Boolean);
  return el(
    "h1",
    `${tightest.system} ${systems.length === 1 ? "can take" : "has the least headroom:"} `,
    el("em", { class: isUnmeasured(tightest) ? "warn" : trustedTone(load, tightest.status) }, times(load)),
    " the traffic of its busy hour. ",
    el("span", troubles.join(" ") || "No alerts are firing."),
  );
}

function fleetRow(entry) {
  const { system, capacity, replicas, saturatesAt, firing, status, headline, at } = entry;
  const peak = busiest(entry);
  const load = peak?.loadFactor;
  const worst = firing.find((name) => alertTone({ name }) === "bad") ?? firing[0];
  const figures = !capacity
    ? el(
        "span.aside.waiting",
        headline.startsWith(`${system}: `) ? headline.slice(system.length + 2).replace(/^n/, "N") : headline,
      )
    : [
        el(
          "span.room",
          el("b", { class: trustedTone(load.value, status) }, times(load.value)),
          el("span.aside", range(load, factor)),
        ),
        el(
          "span.used",
          el(
            "span.meter",
            el("i", { class: trustedTone(load.value, status), style: `width:${Math.min(100, 100 / load.value)}%` }),
          ),
          el("span.aside", `${number(peak.throughput)} of ${number(peak.throughput * load.value)} requests/s`),
        ),
        el("span.limit", el("span.label", "Fills first: "), peak.bottleneck),
        el(
          "span.when",
          { class: !saturatesAt && "none" },
          el("span.label", "Saturates "),
          saturatesAt ? `in ${span(secondsBetween(at, saturatesAt.value))}` : "–",
        ),
        el(
          "span.count",
          { class: !replicas && "none" },
          el("span.label", "Replicas: "),
          replicas ? `${replicas.current}${replicas.max ? ` of ${replicas.max}` : ""}` : "–",
          replicas && peak.requiredReplicas && el("div.aside", `needs ${peak.requiredReplicas}`),
        ),
      ];
  return el(
    "a.row",
    { href: `#${new URLSearchParams({ system })}` },
    el("b.name", system),
    figures,
    el(
      "span.flags",
      worst && chip(alertTone({ name: worst }), firing.length > 1 ? `${worst} +${firing.length - 1}` : worst),
      entry.silent
        ? statusChip("silent")
        : [
            isStale(entry) && chip("warn", "Out of date"),
            (status !== "validated" || firing.length === 0) && statusChip(status),
          ],
    ),
  );
}

function fleetPage({ systems }) {
  if (systems.length === 0) {
    return el(
      "div.card.page",
      blank(
        "curve",
        "No systems yet",
        el("p", "A system appears here when its first window of metrics closes. This page updates by itself."),
        el("p", "If none comes, see which series Headroom can use:"),
        el("pre", "headroom discover http://localhost:8080/metrics"),
      ),
    );
  }
  const filter = (state.link.get("filter") ?? "").toLowerCase();
  const sort = state.link.get("sort") ?? "Headroom";
  const matching = sortedBy(
    sort,
    systems.filter(({ system }) => system.toLowerCase().includes(filter)),
  );
  const search = el("input", {
    id: "filter",
    type: "search",
    placeholder: "Filter systems",
    "aria-label": "Filter systems",
    value: state.link.get("filter") ?? "",
    oninput: ({ target }) => setLink({ filter: target.value || null }, false),
    onchange: () => setLink({}),
  });
  return [
    el("div.hero", el("p.eyebrow", `${plural(systems.length, "system")}, at their busy hour`), fleetSentence(systems)),
    card(
      "fleet",
      "Systems",
      search,
      el(
        "div.row.headings",
        Object.keys(COLUMNS).map((heading) =>
          el(
            "button",
            {
              "aria-pressed": String(heading === sort),
              onclick: () => setLink({ sort: heading === "Headroom" ? null : heading }),
            },
            heading,
          ),
        ),
      ),
      el("div", matching.slice(0, ROWS_SHOWN).map(fleetRow)),
      matching.length === 0 && blank("curve", "No system matches the filter"),
      matching.length > ROWS_SHOWN &&
        el("p.note", `${matching.length - ROWS_SHOWN} more are not shown. Filter to find one.`),
    ),
  ];
}
