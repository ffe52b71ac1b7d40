// The answer to a what-if: before and after, what to add, and what the answer rests on.

const verdict = ({ headline }) => headline.replace(/(\d)x(?= that)/g, "$1×");

function outcome(answer, problem) {
  const trouble = el("div", problem && el("p.notice.bad", { role: "alert" }, problem));
  if (!answer) return el("div.outcome", trouble, !problem && el("div.skeleton"));
  const { before, after, cautions, scales } = answer;
  const scaled = Object.values(scales).some((scale) => Math.abs(scale - 1) > 0.005);
  return el(
    "div.outcome",
    trouble,
    el(
      "div",
      { class: problem && "dim" },
      el(
        "p.verdict",
        { id: "verdict", role: "status", class: after.saturated && "bad" },
        scenarioKeys().length ? verdict(answer) : el("span.prompt", "Drag a control to see what changes."),
      ),
      el(
        "div",
        cautions.map((caution) => el("p.note.warn", caution)),
      ),
      comparison(before, after),
      el("p.note", scaled && "Times are scaled to start from the measured ones."),
    ),
  );
}

function insights(answer, problem) {
  return (
    answer?.plan &&
    el(
      "div.insights",
      { class: (answer.pending || problem) && "dim" },
      advice(answer.plan),
      restsOn(answer.sensitivity),
    )
  );
}

/** A row of before, after and the change; `sign` is 1 where more is better and -1 where it is worse. */
function compared(label, before, after, format, sign) {
  const cell = (value) => (value === undefined ? "–" : format(value));
  const share = before && after != null ? after / before - 1 : 0;
  const tone = sign === 0 ? "" : share * sign > 0 ? "good" : "bad";
  return [
    label,
    cell(before),
    el("b", { class: after === null && "bad" }, cell(after)),
    Math.abs(share) >= 0.005 && el("span", { class: tone }, change(share)),
  ];
}

function comparison(before, after) {
  const busiest = Object.keys(after.workloads).sort(
    (a, b) => after.workloads[b].throughput - after.workloads[a].throughput,
  );
  const missing = busiest.filter((name) => after.workloads[name].meetsObjectives === false);
  const workloads = [...new Set([...missing, ...busiest])].slice(0, 6).map((name) => {
    const [was, is] = [named(before.workloads, name), after.workloads[name]];
    const label = [name, el("span.aside", " p95"), is.meetsObjectives === false && chip("bad", "Objective missed")];
    return compared(label, was?.p95, is.p95, seconds, -1);
  });
  const resources = Object.entries(after.resources)
    .sort(([, a], [, b]) => (a.fillsAt ?? 1e99) - (b.fillsAt ?? 1e99))
    .slice(0, 4)
    .map(([name, { utilization }]) => [
      [name, el("span.aside", " busy")],
      percent(named(before.resources, name)?.utilization),
      el("b", percent(utilization)),
      el("div.meter.small", el("i", { class: toneOf(1 / utilization), style: `width:${100 * utilization}%` })),
    ]);
  const rate = (value) => `${number(value)}/s`;
  return table(
    ["", "Now", "After", "Change"],
    [
      compared("Throughput", before.throughput, after.throughput, rate, 0),
      compared("Capacity", before.capacity?.throughput, after.capacity?.throughput, rate, 1),
      compared("Mean response time", before.responseTime, after.responseTime, seconds, -1),
      ...workloads,
      ...resources,
    ],
  );
}

function advice({ headline, removable }) {
  const spare = removable
    .slice(0, 4)
    .map(({ resource, from, to }) => `${resource} from ${number(from)} to ${number(to)}`)
    .join(", ");
  return el(
    "div.insight",
    el("h3", "What to add"),
    el("p", { id: "advice" }, el("b", headline)),
    el(
      "p.note",
      "To meet the objectives at this load with nothing over 80% busy.",
      spare && ` Could shrink: ${spare}.`,
    ),
  );
}

function restsOn(inputs) {
  const effect = ({ capacity, responseTime }) => [
    capacity ? change(capacity) : "–",
    responseTime == null ? "–" : change(responseTime),
  ];
  return el(
    "div.insight",
    el("h3", "What it rests on"),
    table(
      ["10% more of", "Headroom", "Response time"],
      inputs.slice(0, 3).map((input) => [input.input, ...effect(input)]),
    ),
  );
}
