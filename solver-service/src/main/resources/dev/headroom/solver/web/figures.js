// Numbers and times in words, with no more digits than a model can vouch for.

const digits = (value, count) => Number(value.toPrecision(count)).toLocaleString("en", { maximumFractionDigits: 9 });
const number = (value) => (value == null ? "–" : digits(value, 3));
const factor = (value) => digits(value, (value > 1 && value < 1.2) || value >= 100 ? 3 : 2);
const times = (value) => `${factor(value)}×`;
const percent = (share) => (share == null ? "–" : `${Math.round(share * 100)}%`);
const range = ({ low, high }, format) =>
  high == null ? `at least ${format(low)}` : `${format(low)} to ${format(high)}`;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A name's entry in a mapping from the API, where "constructor" is as good a name as any. */
const named = (mapping, name) => (mapping && Object.hasOwn(mapping, name) ? mapping[name] : undefined);

function seconds(value) {
  if (value == null) return "unbounded";
  return value < 1 ? `${number(value * 1000)} ms` : `${number(value)} s`;
}

function change(share, places = 0) {
  const size = (Math.abs(share) * 100).toFixed(places);
  return Number(size) === 0 ? `${size}%` : `${share > 0 ? "+" : "−"}${size}%`;
}

const dated = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC", ...options });
  return (instant) => format.format(new Date(instant));
};
const day = dated({});
const fullDay = dated({ year: "numeric" });
const moment = dated({ hour: "2-digit", minute: "2-digit" });

function span(total) {
  const units = [
    [86400, "day"],
    [3600, "hour"],
    [60, "minute"],
    [1, "second"],
  ];
  const [size, unit] = units.find(([length]) => total >= 2 * length) ?? units[3];
  return plural(Math.max(0, Math.round(total / size)), unit);
}

const secondsBetween = (from, to) => (new Date(to) - new Date(from)) / 1000;

/** The margins at which the capacity alerts fire, and at which it is time to plan. */
const toneOf = (loadFactor) => (loadFactor < 1.1 ? "bad" : loadFactor < 1.5 ? "warn" : "good");

/** Only a validated baseline may look reassuring. */
const trustedTone = (loadFactor, status) =>
  status !== "validated" && toneOf(loadFactor) === "good" ? "unsure" : toneOf(loadFactor);

function statusChip(status) {
  const [tone, text] = {
    validated: ["good", "Validated"],
    provisional: ["warn", "Provisional"],
    silent: ["warn", "Silent"],
  }[status] ?? ["", "Learning"];
  return chip(tone, text);
}

/** Whether the last window had no traffic measured in it, so that the figures are those of an earlier one. */
function isUnmeasured({ at, measuredAt }) {
  return measuredAt != null && secondsBetween(measuredAt, at) > 0;
}

/** Also true of a backfill, whose answers are shown as of their own time. */
function isStale(view) {
  return (
    view.silent ||
    (!source.isReport && (isUnmeasured(view) || secondsBetween(view.at, Date.now()) > 3 * view.windowSeconds + 120))
  );
}

/** A target that was scraped without a name is called by its address, which its own page need not repeat. */
const withoutAddress = (resource) => resource.replace(/^.+:\d{2,5}-/, "");
