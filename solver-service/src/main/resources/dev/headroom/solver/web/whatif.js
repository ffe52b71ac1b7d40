// What-if controls. The scenario lives in the link as "load" and as "kind:name" entries, so it can be shared.

const SCENARIO_KEY = /^(load$|set$|like$|rate$|balance-|(traffic|servers|faster|shorter):)/;
const LOAD_STOPS = [
  0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 5, 6, 8, 10, 15, 20,
];
const MIX_STOPS = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7, 10];
const SPEED_STOPS = [0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4];
const HOLD_STOPS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

const scenarioKeys = () => [...state.link.keys()].filter((key) => SCENARIO_KEY.test(key));

function question(view) {
  const link = state.link;
  const body = Object.fromEntries(
    ["traffic", "servers", "faster", "shorter", "set"].map((kind) => [kind, Object.create(null)]),
  );
  for (const key of scenarioKeys()) {
    const [, kind, name] = /^(\w+):(.*)$/s.exec(key) ?? [];
    if (kind) body[kind][name] = Number(link.get(key));
  }
  if (link.has("load")) body.load = Number(link.get("load"));
  if (link.get("balance-a") && link.get("balance-b")) body.balance = [[link.get("balance-a"), link.get("balance-b")]];
  const like = named(view.model.workloads, link.get("like"));
  if (like && link.get("rate")) {
    const { users, thinkTime, ...work } = like;
    body.set["workloads.new workload"] = { ...work, arrivalRate: Number(link.get("rate")) };
  }
  const [, path, value] = /^(.*?)=?([^=]*)$/s.exec(link.get("set") ?? "");
  if (path || value) body.set[(path || value).trim()] = path ? value : "";
  return body;
}

const asking = { busy: false, next: null, window: null };

/** One request at a time; a drag replaces the one that waits. The plan and sensitivities are asked for on release. */
async function ask(whole) {
  asking.next = { whole };
  if (asking.busy) return;
  asking.busy = true;
  while (asking.next && state.view?.model && !state.view.silent) {
    const [{ whole: all }, view] = [asking.next, state.view];
    asking.next = null;
    asking.window = view.at;
    let [answer, problem] = [state.answer, null];
    try {
      const fresh = await source.whatIf(view.system, { ...question(view), plan: all, sensitivity: all });
      answer = {
        ...fresh,
        pending: !fresh.plan,
        plan: fresh.plan ?? answer?.plan,
        sensitivity: fresh.sensitivity ?? answer?.sensitivity,
      };
    } catch (failure) {
      problem =
        failure instanceof Refused ? failure.message.replace(/request(:\d+)?: /g, "") : "Headroom cannot be reached.";
      // Only a wrong question is not worth asking again.
      if (failure.status !== 400) asking.window = null;
    }
    if (state.view?.system === view.system) Object.assign(state, { answer, problem });
    draw();
  }
  asking.busy = false;
}

function setScenario(changes) {
  setLink(changes);
  ask(true);
}

function slider(key, label, stops, usual, format) {
  const value = state.link.has(key) ? Number(state.link.get(key)) : usual;
  const distances = stops.map((stop) => Math.abs(stop - value));
  const index = distances.indexOf(Math.min(...distances));
  const chosen = ({ target }) => (stops[target.value] === usual ? null : stops[target.value]);
  const oninput = (event) => {
    setLink({ [key]: chosen(event) }, false);
    ask(false);
  };
  return el(
    "label.slider",
    { id: `control-${key}`, class: state.link.has(key) && "moved" },
    el("span.between", el("span", label), el("span.setting", format(value))),
    el("input", {
      type: "range",
      min: 0,
      max: stops.length - 1,
      step: 1,
      value: index,
      name: key,
      "aria-label": label,
      "aria-valuetext": format(value),
      style: `--filled:${(100 * index) / Math.max(1, stops.length - 1)}%`,
      oninput,
      onchange: (event) => setScenario({ [key]: chosen(event) }),
    }),
  );
}

function countStops(count) {
  const step = count < 1 ? 0.1 : Math.max(1, Math.round(count / 12));
  const stops = Array.from({ length: Math.ceil(Math.max(4 * count, count < 1 ? 2 : 8) / step) }, (_, i) =>
    Number(((i + 1) * step).toFixed(1)),
  );
  return [...new Set([...stops, count, ...(count > 1 ? [count - 1] : [])])].sort((a, b) => a - b);
}

const exactly = (value) => `${number(value)}×`;

function resourceControls({ name, kind, servers }, model) {
  const settings = named(model.resources, name);
  const counted = kind !== "lock" && servers != null && !settings?.speedup && name !== "unobserved";
  const unit = !settings ? "threads" : ({ pool: "size", path: "bandwidth" }[kind] ?? "servers");
  return el(
    "div.pair",
    counted && slider(`servers:${name}`, `${name} ${unit}`, countStops(servers), servers, number),
    kind === "queue" && slider(`faster:${name}`, `${name} speed`, SPEED_STOPS, 1, exactly),
    settings &&
      (kind === "lock" || kind === "pool") &&
      slider(`shorter:${name}`, `${name} held for`, HOLD_STOPS, 1, percent),
  );
}

function furtherControls(view) {
  const pick = (key, label, names) =>
    choice(key, label, [["", label], ...names.map((name) => [name, name])], state.link.get(key) ?? "", (value) =>
      setScenario({ [key]: value || null }),
    );
  const field = (key, label, placeholder) =>
    el("input", {
      id: key,
      type: "text",
      "aria-label": label,
      placeholder,
      spellcheck: "false",
      value: state.link.get(key) ?? "",
      onchange: ({ target }) => setScenario({ [key]: target.value || null }),
    });
  const devices = view.resources.filter(({ kind }) => kind === "queue").map(({ name }) => name);
  return el(
    "details",
    { id: "further", open: ["like", "balance-a", "set"].some((key) => state.link.has(key)) },
    el("summary", "A new workload, rebalancing, or any field"),
    el("h3", "New workload"),
    el(
      "div.pair",
      pick(
        "like",
        "Costs as much as…",
        view.workloads.map(({ name }) => name),
      ),
      field("rate", "Its requests per second", "Requests/s"),
    ),
    el("h3", "Rebalance two devices"),
    el("div.pair", pick("balance-a", "One device…", devices), pick("balance-b", "The other…", devices)),
    el("h3", "Any field of the model"),
    field("set", "A field and its value", `resources.${devices[0] ?? "cpu"}.background=0.2`),
  );
}

function controls(view) {
  const load = slider("load", "All traffic", source.isReport ? source.loads(view.system) : LOAD_STOPS, 1, exactly);
  if (source.isReport) {
    return el(
      "div.controls",
      el("h3", "Traffic"),
      load,
      el(
        "p.note",
        "A report holds answers for these loads only. For other changes, download the model and run ",
        el("code", "headroom what-if"),
        ".",
      ),
    );
  }
  const mix =
    view.workloads.length < 2
      ? []
      : view.workloads.map(({ name }) => slider(`traffic:${name}`, name, MIX_STOPS, 1, exactly));
  const modelOrder = Object.keys({ ...view.model.resources, ...view.model.tasks });
  // In the model's order, so that a control does not move under the hand when the bottleneck does.
  const resources = [...view.resources].sort((a, b) => modelOrder.indexOf(a.name) - modelOrder.indexOf(b.name));
  return el(
    "div.controls",
    el("h3", "Traffic"),
    load,
    el("div.mix", firstFew(mix, 6, "workloads")),
    el("h3", "Resources"),
    el(
      "div",
      firstFew(
        resources.map((resource) => resourceControls(resource, view.model)),
        4,
        "resources",
      ),
    ),
    furtherControls(view),
    // On a phone the answer is below the fold, so it also stays at the foot of the controls.
    scenarioKeys().length > 0 &&
      state.answer &&
      el("p.echo", { "aria-hidden": "true" }, state.problem ?? verdict(state.answer)),
  );
}

async function downloadSweep(view) {
  try {
    const csv = await source.sweep(view.system, {
      ...question(view),
      load: 1,
      sweep: { path: "load", values: LOAD_STOPS },
    });
    const address = URL.createObjectURL(csv);
    el("a", { href: address, download: `${view.system}-sweep.csv` }).click();
    URL.revokeObjectURL(address);
  } catch (failure) {
    state.problem = failure.message;
    draw();
  }
}

function whatIfCard(view) {
  const reset = () => setScenario(Object.fromEntries(scenarioKeys().map((key) => [key, null])));
  return card(
    "what-if",
    "What if",
    el(
      "span.actions",
      !source.isReport && el("button", { onclick: () => downloadSweep(view) }, "Sweep as CSV"),
      el("button", { id: "reset", onclick: reset, "aria-disabled": String(scenarioKeys().length === 0) }, "Reset"),
    ),
    el("div.what-if", controls(view), outcome(state.answer, state.problem)),
    insights(state.answer, state.problem),
  );
}
