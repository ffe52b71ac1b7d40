// One system's page. It leads with the answer.

function answerSentence({ system, capacity, resources, bottleneck, baseline }) {
  if (!capacity) return el("h1", `${system} has no traffic that fills anything.`);
  const load = capacity.loadFactor.value;
  const nameOf = (name, article) => (name === "unobserved" ? `${article} unobserved queue` : withoutAddress(name));
  const next =
    resources[1]?.fillsAt && `, then ${nameOf(resources[1].name, "an")} at ${times(resources[1].fillsAt.value)}`;
  return el(
    "h1",
    `${system} ${load < 1 ? "is over capacity: it can take only" : "can take"} `,
    el("em", { class: trustedTone(load, baseline.status) }, times(load)),
    " its current traffic. ",
    el("small", range(capacity.loadFactor, times)),
    " ",
    el("span", `${nameOf(bottleneck, "An")} fills first`, next, "."),
  );
}

function tile(label, value, unit, detail) {
  return el(
    "div.tile",
    el("dt", label),
    el("dd", el("b", value), unit && el("span", ` ${unit}`)),
    el("dd.aside", detail),
  );
}

function saturationTile({ forecast, capacity, at }) {
  const { saturatesAt, growthPerWeek } = forecast;
  if (capacity.loadFactor.value <= 1) return tile("Saturates", "Now", null, "Load is at or over capacity");
  if (saturatesAt)
    return tile(
      "Saturates",
      `in ${span(secondsBetween(at, saturatesAt.value))}`,
      null,
      `90% interval: ${dates(saturatesAt)}`,
    );
  if (growthPerWeek == null) return tile("Saturates", "Unknown", null, "Too little history to forecast");
  return tile("Saturates", "Not in sight", null, growthPerWeek > 0 ? "Not within a year" : "Load is not growing");
}

/** An objective usually breaks well before anything fills, and is then the headroom that counts. */
function headroomTile(view) {
  const { loadFactor } = view.capacity;
  const { workload, statistic, breaksAt } = tightestObjective(view) ?? {};
  const broken = view.objectives.find((objective) => objective.broken);
  if (broken)
    return tile(
      "Headroom within objectives",
      el("span.bad", "None"),
      null,
      `${broken.workload} ${broken.statistic} was broken in the last window`,
    );
  if (!breaksAt) return tile("Headroom", times(loadFactor.value), null, `90% interval: ${range(loadFactor, factor)}`);
  const figure = el(
    "span",
    { class: trustedTone(breaksAt.value, view.baseline.status) },
    breaksAt.value > 0 ? times(breaksAt.value) : "None",
  );
  return tile(
    "Headroom within objectives",
    figure,
    null,
    `${workload} ${statistic}: ${breaksAt.value > 0 ? range(breaksAt, factor) : "out of reach"}`,
  );
}

function tiles(view) {
  const { current, throughput } = view.capacity;
  return el(
    "dl.tiles",
    tile(
      isUnmeasured(view) ? "Traffic when last measured" : "Traffic now",
      number(current),
      "requests/s",
      `${percent(current / throughput.value)} of capacity`,
    ),
    tile("Capacity at this mix", number(throughput.value), "requests/s", `90% interval: ${range(throughput, number)}`),
    headroomTile(view),
    saturationTile(view),
  );
}

function hero(view, sentence) {
  const firing = view.alerts.filter(({ endsAt }) => !endsAt).reverse();
  const stale = isStale(view);
  return el(
    "div.hero",
    el(
      "p.eyebrow",
      statusChip(view.silent ? "silent" : view.baseline.status),
      el(
        "span",
        { class: stale && "warn" },
        stale
          ? `Last measured ${span(secondsBetween(view.measuredAt ?? view.at, Date.now()))} ago`
          : `As of ${moment(view.at)} UTC`,
      ),
    ),
    sentence,
    el(
      "div",
      view.capacity &&
        isUnmeasured(view) &&
        el(
          "p.notice.warn",
          el("b", `No traffic has been measured since ${moment(view.measuredAt)} UTC. `),
          "These figures are from then. Is the service up, and are its metrics arriving?",
        ),
    ),
    el(
      "div",
      (view.capacity?.loadFactor.high ?? Infinity) < 1 &&
        el(
          "p.notice.warn",
          el("b", "This estimate is too low. "),
          "The system is completing more requests than its baseline allows. It may still be full.",
        ),
    ),
    el(
      "div",
      view.baseline.status === "provisional" &&
        el(
          "p.notice.warn",
          el("b", "Do not act on these figures yet. "),
          view.baseline.reasons[0] ?? "The baseline has not been validated.",
        ),
    ),
    el("div", firstFew(firing.map(alertBanner), 2, "alerts")),
  );
}

function learningPage(view) {
  const seen = view.workloads.map(({ name, throughput, measuredResponseTime }) => [
    name,
    number(throughput),
    measuredResponseTime == null ? "–" : seconds(measuredResponseTime),
  ]);
  return [
    hero(view, el("h1", `Headroom is still learning ${view.system}. `, el("span", "There is no baseline yet."))),
    el(
      "div.grid",
      { id: "learning" },
      card("lacks", "What it is waiting for", null, lacks(view) || el("p.note", "More windows with traffic.")),
      card(
        "seen",
        "Workloads in the last window",
        null,
        seen.length ? table(["Workload", "Requests/s", "Mean time"], seen) : blank("curve", "No requests seen"),
      ),
      card(
        "measured",
        "Resources in the last window",
        null,
        view.resources.length
          ? el(
              "div.resources",
              view.resources.map((resource) => resourceRow(resource, [], view)),
            )
          : blank("curve", "No resources seen"),
      ),
    ),
  ];
}

function silentPage(view) {
  return [
    hero(view, el("h1", `${view.system} has gone silent. `, el("span", "There is no current answer."))),
    el(
      "div.grid",
      { id: "silent" },
      card(
        "lacks",
        "What is known",
        null,
        lacks(view),
        view.model &&
          el(
            "a.button",
            { href: source.modelAddress(view.system), download: `${view.system}.yaml` },
            "Download its last model",
          ),
      ),
    ),
  ];
}

function scalingCard({ scalingNotes }) {
  return (
    scalingNotes.length > 0 &&
    card(
      "scaling",
      "Replicas and scaling",
      null,
      scalingNotes.map((note) => el("p.note", note)),
    )
  );
}

function systemPage(view) {
  if (view.silent) return silentPage(view);
  if (!view.model) return learningPage(view);
  return [
    hero(view, answerSentence(view)),
    el("div", view.capacity && tiles(view)),
    el(
      "div.grid",
      curveCard(view),
      resourcesCard(view),
      whatIfCard(view),
      el("div.column.wide", forecastCard(view), scalingCard(view), demandsCard(view), timelineCard(view)),
      el("div.column", trustCard(view), differenceCard(view)),
    ),
  ];
}
