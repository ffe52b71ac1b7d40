// What the charts share: scales, axes, and a cursor that follows the pointer or the arrow keys.

const chartWidths = new Map();
const cursors = new Map();

function roundTicks(top, count) {
  const magnitude = 10 ** Math.floor(Math.log10(top / count));
  const step = [1, 2, 2.5, 5, 10].map((m) => m * magnitude).find((size) => top / size <= count);
  return Array.from({ length: Math.floor(top / step + 1e-9) + 1 }, (_, i) => i * step);
}

/** Scales from the data to the pixels of a chart, which is as wide as its place last was. */
function frame(id, height, [from, to], top) {
  const width = chartWidths.get(id) ?? 600;
  const box = { left: 56, right: width - 8, top: 26, bottom: height - 28 };
  const x = (value) => box.left + ((value - from) / (to - from)) * (box.right - box.left);
  const y = (value) => box.bottom - (Math.min(value, 3 * top) / top) * (box.bottom - box.top);
  const trace = (points) => points.map(([a, b], i) => `${i ? "L" : "M"}${x(a).toFixed(1)} ${y(b).toFixed(1)}`).join("");
  return { id, width, height, box, x, y, trace, room: Math.max(3, Math.floor(width / 95)) };
}

function axes(plot, xTicks, xLabel, yTicks, yLabel) {
  const { box, x, y } = plot;
  return el(
    "g.axes",
    yTicks.map((tick) => [
      el("line", { x1: box.left, x2: box.right, y1: y(tick), y2: y(tick), class: tick === 0 && "base" }),
      el("text", { x: box.left - 8, y: y(tick) + 4, "text-anchor": "end" }, tick === 0 ? "0" : yLabel(tick)),
    ]),
    xTicks
      .filter((tick) => x(tick) < box.right - 14)
      .map((tick) => el("text", { x: x(tick), y: box.bottom + 19, "text-anchor": "middle" }, xLabel(tick))),
  );
}

function clipped(plot, ...marks) {
  const { left, right, top, bottom } = plot.box;
  return [
    el(
      "clipPath",
      { id: `${plot.id}-clip` },
      el("rect", { x: left, y: top, width: right - left, height: bottom - top }),
    ),
    el("g", { "clip-path": `url(#${plot.id}-clip)` }, marks),
  ];
}

function upright(plot, at, kind, label, anchor = "middle") {
  const x = plot.x(at);
  return el(
    "g.rule",
    { class: kind },
    el("line", { x1: x, x2: x, y1: plot.box.top - 4, y2: plot.box.bottom }),
    el("text", { x, y: plot.box.top - 11, "text-anchor": x > plot.box.right - 45 ? "end" : anchor }, label),
  );
}

function level(plot, at, kind, label) {
  const y = plot.y(at);
  return el(
    "g.rule",
    { class: kind },
    el("line", { x1: plot.box.left, x2: plot.box.right, y1: y, y2: y }),
    el("text", { x: plot.box.left + 6, y: y - 6 }, label),
  );
}

/** Each stop is a place for the cursor: {x, y} in the data's units, with a title and lines to show there. */
function chart(plot, description, stops, ...marks) {
  const index = Math.min(cursors.get(plot.id) ?? -1, stops.length - 1);
  const stop = stops[index];
  const move = (to) => {
    if (to === index) return;
    cursors.set(plot.id, to);
    draw();
  };
  const onpointermove = (event) => {
    const at = event.clientX - event.currentTarget.getBoundingClientRect().left;
    const distances = stops.map(({ x }) => Math.abs(plot.x(x) - at));
    move(distances.indexOf(Math.min(...distances)));
  };
  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) event.preventDefault();
    if (step) move(clamp(index + step, 0, stops.length - 1));
  };
  const x = stop && plot.x(stop.x);
  return el(
    "div.chart",
    {
      id: plot.id,
      tabindex: 0,
      role: "group",
      "aria-label": `${description} The arrow keys read its values.`,
      onpointermove,
      onkeydown,
      onpointerleave: () => move(-1),
      onblur: () => move(-1),
    },
    el(
      "svg",
      { width: plot.width, height: plot.height, "aria-hidden": "true" },
      marks,
      stop &&
        el(
          "g.cursor",
          el("line", { x1: x, x2: x, y1: plot.box.top, y2: plot.box.bottom }),
          el("circle", { cx: x, cy: Math.max(plot.box.top, plot.y(stop.y)), r: 4 }),
        ),
    ),
    el(
      "div",
      { "aria-live": "polite" },
      stop &&
        el(
          "div.readout",
          { style: x > plot.width / 2 ? `right:${plot.width - x + 12}px` : `left:${x + 12}px` },
          el("b", stop.title),
          stop.lines.map((line) => el("div", line)),
        ),
    ),
  );
}

function legend(...entries) {
  return el(
    "ul.legend",
    entries.filter(Boolean).map(([kind, text]) => el("li", el("i", { class: kind }), text)),
  );
}

/** Whether any chart's place changed its width, so that it must be drawn again. */
function measureCharts() {
  return (
    [...document.querySelectorAll(".chart")].filter(
      ({ id, clientWidth }) => chartWidths.get(id) !== clientWidth && chartWidths.set(id, clientWidth),
    ).length > 0
  );
}
