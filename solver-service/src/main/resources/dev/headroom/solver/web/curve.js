// Response time against load.

/** Fills in between solved points by the reciprocal, as a single queue would behave. */
function smooth(xs, ys) {
  return ys.flatMap((y, i) => {
    if (i === 0 || y <= 0 || ys[i - 1] <= 0) return [[xs[i], y]];
    return [0.2, 0.4, 0.6, 0.8, 1].map((t) => [xs[i - 1] + t * (xs[i] - xs[i - 1]), 1 / ((1 - t) / ys[i - 1] + t / y)]);
  });
}

/** The workload in the link, or else the one whose objective breaks first. Empty stands for all requests. */
function chosenWorkload(view) {
  const wanted = state.link.get("workload");
  if (wanted === "" || named(view.curves.workloads, wanted)) return wanted;
  return tightestObjective(view)?.workload ?? "";
}

function tightestObjective({ objectives }) {
  const room = ({ breaksAt }) => breaksAt?.value ?? Number.MAX_VALUE;
  return [...objectives].sort((a, b) => room(a) - room(b))[0];
}

function curveCard(view) {
  const title = "Response time against load";
  if (!view.curves?.overall.mean.length) {
    return card(
      "curve",
      title,
      null,
      blank("curve", "No curve without traffic", el("p", "It returns with the next requests.")),
    );
  }
  const name = chosenWorkload(view);
  const curve = named(view.curves.workloads, name) ?? view.curves.overall;
  const objectives = view.objectives.filter(({ workload }) => workload === name);
  const options = [["", "All requests"], ...Object.keys(view.curves.workloads).map((key) => [key, key])];
  const tail = curve.p99.length ? "p99" : "p95";
  return card(
    "curve",
    title,
    choice("workload", "Workload", options, name, (value) => setLink({ workload: value })),
    curveChart(view, curve, tail, objectives),
    el("p.axis-title", "Requests per second, at today’s mix"),
    legend(
      ["line", "Mean"],
      ["band", "Projected band"],
      curve[tail].length > 0 && ["tail", tail],
      curve.measured.length > 0 && ["dot", "Measured mean"],
      ["seen", "Loads seen"],
    ),
    objectives.map(objectiveLine),
    view.curves.cautions.map((caution) => el("p.note.warn", caution)),
  );
}

function objectiveLine({ statistic, seconds: limit, breaksAt, broken }) {
  let verdict = "holds at every load shown";
  if (breaksAt?.value === 0) verdict = "cannot be met at any load";
  else if (breaksAt) verdict = `breaks at ${times(breaksAt.value)} today’s traffic (${range(breaksAt, factor)})`;
  return el(
    "p.note",
    `The ${statistic} objective of ${seconds(limit)} ${verdict}.`,
    broken && " It was broken in the last window.",
  );
}

function curveChart(view, curve, tail, objectives) {
  const { throughputs: xs, loads } = view.curves;
  const { current, throughput: capacity } = view.capacity;
  const right = 1.06 * Math.max(current, Math.min(capacity.high ?? Infinity, 1.3 * capacity.value));
  const shown = curve.measured.filter(({ throughput }) => throughput <= right);
  const idle = curve[tail][0] ?? curve.mean[0];
  const today = curve.mean[loads.findIndex((load) => load >= 1)] ?? 0;
  const wanted = Math.max(1.3 * today, ...shown.map((point) => 1.1 * point.responseTime));
  const top = Math.max(
    1e-6,
    4.5 * curve.mean[0],
    2.2 * idle,
    Math.min(wanted, 25 * idle),
    ...objectives.map((o) => Math.min(1.3 * o.seconds, 15 * idle)),
  );
  const plot = frame("curve-chart", 320, [0, right], top);
  const { box, x, y, trace } = plot;
  // Arrivals wait without bound at capacity, wherever in its interval that lies. Users do not.
  const wall = xs.at(-1) < capacity.value && loads.at(-1) < view.capacity.loadFactor.value;
  const rising = (ys, until) =>
    wall && ys.length > 0 ? smooth([...xs.slice(0, ys.length), until], [...ys, 99 * top]) : smooth(xs, ys);
  const low = rising(curve.low, capacity.high ?? 9 * right);
  const high = smooth(xs, curve.high.length < curve.low.length ? [...curve.high, 99 * top] : curve.high);
  const stops = curve.mean
    .map((mean, i) => ({
      x: xs[i],
      y: mean,
      title: `${number(xs[i])} requests/s · ${times(loads[i])}`,
      lines: [
        `Mean ${seconds(mean)}`,
        `Band ${range({ low: curve.low[i], high: curve.high[i] }, seconds)}`,
        curve[tail][i] != null && `${tail} ${seconds(curve[tail][i])}`,
      ],
    }))
    .slice(1);
  const strip = (from, to, kind) =>
    el("rect", {
      class: kind,
      x: x(from),
      y: box.top,
      width: Math.max(0, x(to) - x(from)),
      height: box.bottom - box.top,
    });
  const close = Math.abs(x(capacity.value) - x(current)) < 110;
  const [nowSide, limitSide] = !close ? [] : current < capacity.value ? ["end", "start"] : ["start", "end"];
  const crowded = close && x(Math.max(current, capacity.value)) > box.right - 90;
  return chart(
    plot,
    "Response time against throughput.",
    stops,
    clipped(plot, strip(0, view.baseline.peakThroughput, "seen"), strip(capacity.low, capacity.high ?? right, "limit")),
    axes(plot, roundTicks(right, plot.room), number, roundTicks(top, 5), seconds),
    el(
      "g.marks",
      clipped(
        { ...plot, id: "curve-marks" },
        el("path.band", { d: `${trace([...high, ...low.reverse()])}Z` }),
        el("path.tail", { d: trace(rising(curve[tail], capacity.value)) }),
        el("path.line", { d: trace(rising(curve.mean, capacity.value)) }),
        shown.map((point) => el("circle.dot", { cx: x(point.throughput), cy: y(point.responseTime), r: 2.6 })),
      ),
    ),
    upright(plot, current, "now", crowded ? "" : `Now ${number(current)}`, nowSide),
    upright(
      plot,
      capacity.value,
      "capacity",
      `${crowded ? `Now ${number(current)} · ` : ""}Capacity ${number(capacity.value)}`,
      crowded ? "end" : limitSide,
    ),
    objectives
      .filter((o) => o.seconds < top)
      .map((o) => level(plot, o.seconds, "objective", `${o.statistic} objective, ${seconds(o.seconds)}`)),
  );
}
