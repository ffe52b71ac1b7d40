// Daily peaks as a share of capacity, past and to come.

function dates({ low, high }) {
  return high ? `${day(low)} to ${day(high)}` : `${day(low)} at the earliest`;
}

function forecastCard({ forecast, at }) {
  const { saturatesAt, bottleneck, objectives, days, capacity } = forecast;
  if (days.length < 2 && !capacity) {
    return card(
      "forecast",
      "Forecast",
      null,
      blank("clock", "No forecast yet", el("p", forecast.reason)),
      comingPeaks(forecast),
    );
  }
  return card(
    "forecast",
    "Forecast",
    el("span.aside", "Busiest hour, as a share of capacity"),
    el(
      "p.lede",
      saturatesAt && [
        el("b", `${bottleneck} saturates on ${fullDay(saturatesAt.value)}`),
        ` (${dates(saturatesAt)}). `,
      ],
      forecast.reason,
    ),
    forecastChart(forecast, Date.parse(at)),
    legend(
      days.length > 1 && ["past", "Past peaks"],
      days.length > 1 && ["line", "Trend"],
      capacity && ["tail", "Highest peak until then"],
      ["band", "90% interval"],
      forecast.events.length > 0 && ["dot", "Event"],
    ),
    comingPeaks(forecast),
    comingEvents(forecast),
    forecast.burstFactor >= 1.1 &&
      el("p.note", `The chances allow for bursts of ${number(forecast.burstFactor)} times an hour’s mean.`),
    firstFew(
      Object.entries(objectives).map(([workload, when]) =>
        el("p.note", `The objective for ${workload} breaks on ${fullDay(when.value)} (${dates(when)}).`),
      ),
      3,
      "objectives",
    ),
  );
}

function chance(share) {
  return share < 0.01 ? "under 1%" : share > 0.99 ? "over 99%" : percent(share);
}

function comingEvents({ events }) {
  const remedy = ({ survived, add, bottleneck }) =>
    survived
      ? "Nothing"
      : Object.entries(add)
          .map(([resource, servers]) => `${number(servers)} to ${resource}`)
          .join(", ") || `No server relieves ${bottleneck}`;
  const rows = events.map((event) => [
    `${event.name}, ${day(event.start)}`,
    `${number(event.peak.value)}/s`,
    chance(event.probability),
    remedy(event),
  ]);
  return rows.length > 0 && table(["Event", "Busiest hour", "Chance of saturation", "Servers to add by then"], rows);
}

function comingPeaks({ peak, probability }) {
  const rows = Object.entries(peak).map(([horizon, estimate]) => [
    `${parseInt(horizon, 10)} days`,
    `${number(estimate.value)}/s`,
    range(estimate, number),
    chance(probability[horizon]),
  ]);
  return rows.length > 0 && table(["Within", "Busiest hour", "90% interval", "Chance of saturation"], rows);
}

function shareOf({ value, low, high }, capacity) {
  return { share: value / capacity, low: low / capacity, high: high / capacity };
}

/** The highest peak up to each horizon, as steps. It is the trend's own interval where no peak is forecast. */
function peakBand({ peak, capacity }, future, now) {
  if (!capacity) return future;
  const horizons = Object.entries(peak).map(([days, estimate]) => ({
    time: now + parseInt(days, 10) * 86400e3,
    ...shareOf(estimate, capacity),
  }));
  return horizons.flatMap((horizon, i) => [{ ...horizon, time: i ? horizons[i - 1].time : now }, horizon]);
}

function forecastChart(forecast, now) {
  const { days, saturatesAt, capacity } = forecast;
  const peaks = days.map((peak) => ({ ...peak, time: Date.parse(peak.at) }));
  const [past, future] = [peaks.filter(({ time }) => time <= now), peaks.filter(({ time }) => time > now)];
  const band = peakBand(forecast, future, now);
  const events = forecast.events
    .filter((event) => event.capacity)
    .map((event) => ({
      name: event.name,
      time: Math.max(now, Date.parse(event.start)),
      ...shareOf(event.peak, event.capacity),
    }));
  const all = [...peaks, ...band, ...events];
  const [from, to] = [Math.min(...all.map(({ time }) => time)), Math.max(...all.map(({ time }) => time))];
  const top = clamp(1.1 * Math.max(...all.map(({ share }) => share)), 1.2, 2.5);
  const plot = frame("forecast-chart", 270, [from, to], top);
  const points = (list, key, otherwise) => list.map((peak) => [peak.time, peak[key] ?? otherwise]);
  const week = 7 * 86400e3;
  const step = week * Math.ceil((to - from) / week / plot.room);
  const ticks = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  const stops = [...peaks, ...events]
    .sort((a, b) => a.time - b.time)
    .map((peak) => ({
      x: peak.time,
      y: peak.share,
      title: peak.name ?? fullDay(peak.time),
      lines: [`${percent(peak.share)} of capacity`, peak.low != null && range(peak, percent)],
    }));
  const saturation = saturatesAt && Date.parse(saturatesAt.value);
  const apart = saturation && plot.x(saturation) - plot.x(now) > 70;
  return chart(
    plot,
    "Each day’s busiest hour as a share of capacity.",
    stops,
    axes(plot, ticks, day, roundTicks(top, 5), percent),
    clipped(
      plot,
      el("path.band", { d: plot.trace([...points(band, "high", 3 * top), ...points(band, "low", 0).reverse()]) }),
      capacity && el("path.tail", { d: plot.trace(points(band, "share")) }),
      el("path.past", { d: plot.trace(points(past, "share")) }),
      el("path.line", { d: plot.trace(points([...past.slice(-1), ...future], "share")) }),
    ),
    level(plot, 1, "capacity", "Capacity"),
    events.map(({ name, time, share }) => {
      const [x, y] = [plot.x(time), Math.max(plot.box.top, plot.y(share))];
      return el(
        "g.rule.event-mark",
        el("circle.dot", { cx: x, cy: y, r: 4 }),
        el("text", { x: x - 8, y: y - 6, "text-anchor": "end" }, name),
      );
    }),
    upright(plot, clamp(now, from, to), "now", !saturation || apart ? "Now" : ""),
    saturation && saturation <= to && upright(plot, saturation, "capacity", day(saturation)),
  );
}
