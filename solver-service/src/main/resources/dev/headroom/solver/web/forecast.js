// Daily peaks as a share of capacity, past and to come.

function dates({ low, high }) {
  return high ? `${day(low)} to ${day(high)}` : `${day(low)} at the earliest`;
}

function forecastCard({ forecast, at }) {
  if (forecast.days.length < 2) {
    return card("forecast", "Forecast", null, blank("clock", "No forecast yet", el("p", forecast.reason)), comingPeaks(forecast));
  }
  const { saturatesAt, bottleneck, objectives } = forecast;
  return card("forecast", "Forecast", el("span.aside", "Busiest hour, as a share of capacity"),
    el("p.lede", saturatesAt && [el("b", `${bottleneck} saturates on ${fullDay(saturatesAt.value)}`), ` (${dates(saturatesAt)}). `],
      forecast.reason),
    forecastChart(forecast, Date.parse(at)),
    legend(["past", "Past peaks"], ["line", "Trend"], ["band", "90% interval of the trend"]),
    comingPeaks(forecast),
    firstFew(Object.entries(objectives).map(([workload, when]) =>
      el("p.note", `The objective for ${workload} breaks on ${fullDay(when.value)} (${dates(when)}).`)), 3, "objectives"));
}

function comingPeaks({ peak, probability }) {
  const chance = (share) => (share < 0.01 ? "under 1%" : share > 0.99 ? "over 99%" : percent(share));
  const rows = Object.entries(peak).map(([horizon, estimate]) =>
    [`${parseInt(horizon, 10)} days`, `${number(estimate.value)}/s`, range(estimate, number), chance(probability[horizon])]);
  return rows.length > 0 && table(["Within", "Busiest hour", "90% interval", "Chance of saturation"], rows);
}

function forecastChart({ days, saturatesAt }, now) {
  const peaks = days.map((peak) => ({ ...peak, time: Date.parse(peak.at) }));
  const [past, future] = [peaks.filter(({ time }) => time <= now), peaks.filter(({ time }) => time > now)];
  const [from, to] = [peaks[0].time, peaks.at(-1).time];
  const top = clamp(1.1 * Math.max(...peaks.map(({ share }) => share)), 1.2, 2.5);
  const plot = frame("forecast-chart", 270, [from, to], top);
  const points = (list, key, otherwise) => list.map((peak) => [peak.time, peak[key] ?? otherwise]);
  const week = 7 * 86400e3;
  const step = week * Math.ceil((to - from) / week / plot.room);
  const ticks = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  const stops = peaks.map((peak) => ({
    x: peak.time, y: peak.share, title: fullDay(peak.time),
    lines: [`${percent(peak.share)} of capacity`, peak.low != null && range(peak, percent)],
  }));
  const saturation = saturatesAt && Date.parse(saturatesAt.value);
  const apart = saturation && plot.x(saturation) - plot.x(now) > 70;
  return chart(plot, "Each day’s busiest hour as a share of capacity.", stops,
    axes(plot, ticks, day, roundTicks(top, 5), percent),
    clipped(plot,
      el("path.band", { d: plot.trace([...points(future, "high", 3 * top), ...points(future, "low", 0).reverse()]) }),
      el("path.past", { d: plot.trace(points(past, "share")) }),
      el("path.line", { d: plot.trace(points([...past.slice(-1), ...future], "share")) })),
    level(plot, 1, "capacity", "Capacity"),
    upright(plot, clamp(now, from, to), "now", !saturation || apart ? "Now" : ""),
    saturation && saturation <= to && upright(plot, saturation, "capacity", day(saturation)));
}
