// Why the baseline can be trusted, or what it lacks.

function lacks({ baseline, missing }) {
  const said = baseline.reasons.join(" ");
  const all = [...baseline.reasons, ...missing.map(({ reason }) => reason).filter((reason) => !said.includes(reason))];
  return (
    all.length > 0 &&
    el(
      "div.reasons",
      firstFew(
        all.map((reason) => el("p", reason)),
        4,
        "reasons",
      ),
    )
  );
}

function doubts(capacity) {
  return (
    capacity && [
      capacity.doubts.length > 0 && [
        el("h3", "Why the interval is this wide"),
        el(
          "div.reasons",
          capacity.doubts.map((doubt) => el("p", doubt)),
        ),
      ],
      capacity.nextMeasurement && [
        el("h3", "What would narrow it"),
        el("div.reasons", el("p", capacity.nextMeasurement)),
      ],
    ]
  );
}

function checkRow({ measure, name, error, tolerance }) {
  const size = Math.abs(error);
  const words = measure.replace(/([A-Z])|-/g, " $1").replace(", heavier", " at peak load");
  return el(
    "div.check",
    el("span", name, el("span.aside", ` ${words.toLowerCase()}`)),
    el(
      "div.meter.small",
      el("i", {
        class: size <= tolerance ? "good" : "bad",
        style: `width:${Math.min(100, (100 * size) / tolerance)}%`,
      }),
    ),
    el(
      "span.figure",
      { class: size > tolerance && "bad" },
      `${(100 * size).toFixed(1)}%`,
      el("span.aside", ` of ${percent(tolerance)}`),
    ),
  );
}

function scoreTable(score) {
  const miss = (outcome) => (outcome ? change(outcome.projected / outcome.measured - 1, 1) : "–");
  return table(
    ["Load reached", "Beyond seen", "Utilization", "Response time"],
    score
      .slice(-4)
      .sort((a, b) => b.throughput - a.throughput)
      .map((entry) => [
        `${number(entry.throughput)}/s`,
        times(entry.beyond),
        miss(entry.utilization),
        miss(entry.responseTime),
      ]),
  );
}

function trustCard(view) {
  const { baseline, score } = view;
  const worstFirst = [...baseline.checks].sort(
    (a, b) => Math.abs(b.error) / b.tolerance - Math.abs(a.error) / a.tolerance,
  );
  return card(
    "trust",
    baseline.status === "validated" ? "Why you can trust it" : "What the baseline lacks",
    statusChip(baseline.status),
    el(
      "p.lede",
      `Learned from ${plural(baseline.windows, "window")} at up to ${number(baseline.peakThroughput)} requests/s`,
      view.capacity && `, ${percent(baseline.peakThroughput / view.capacity.throughput.value)} of capacity`,
      ".",
      view.capacity?.slowsAt &&
        ` Response times turn upward at about ${number(view.capacity.slowsAt.value)} requests/s.`,
    ),
    el("div", lacks(view)),
    el("div", view.leftOutNote && el("p.note", view.leftOutNote)),
    el("div", doubts(view.capacity)),
    el(
      "div",
      worstFirst.length > 0 && [
        el("h3", "Error on windows it was not fitted to"),
        firstFew(worstFirst.map(checkRow), 4, "checks"),
      ],
    ),
    el("h3", "Error of its earlier projections"),
    score.length > 0
      ? scoreTable(score)
      : el("p.note", "None yet. Each time load passes all that a baseline had seen, its projection is scored here."),
  );
}

function demandsCard(view) {
  const workloads = Object.entries(view.baseline.demands);
  const resources = [...new Set(workloads.flatMap(([, demands]) => Object.keys(demands)))];
  const cell = (demand) =>
    demand
      ? [
          seconds(demand.value),
          el(
            "div.aside",
            range(demand, (value) => number(value * 1000)),
          ),
        ]
      : "–";
  const download = el(
    "a.button",
    { href: source.modelAddress(view.system), download: `${view.system}.yaml` },
    "Download the model",
  );
  const rate = (name) =>
    el("div.aside", `${number(view.workloads.find((workload) => workload.name === name)?.throughput)} requests/s`);
  return card(
    "demands",
    "What a request costs",
    download,
    table(
      ["Workload", ...resources],
      workloads.map(([name, demands]) => [
        [name, rate(name)],
        ...resources.map((resource) => cell(named(demands, resource))),
      ]),
    ),
    el("p.note", "Service demand per request, with its 90% interval in milliseconds."),
  );
}
