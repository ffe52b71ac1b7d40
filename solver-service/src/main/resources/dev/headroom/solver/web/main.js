// The state, the link that holds what can be shared of it, and the loop that keeps it fresh.

const POLL_MILLIS = 2000;

const state = { link: new URLSearchParams(), fleet: null, view: null, failure: null, answer: null, problem: null };

const systemInLink = () => state.link.get("system") ?? source.onlySystem ?? null;

/** Null removes an entry. Browsers ration changes of address, so a drag writes it only on release. */
function setLink(changes, written = true) {
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) state.link.delete(key);
    else state.link.set(key, value);
  }
  if (written) history.replaceState(null, "", `${location.href.split("#")[0]}#${state.link}`);
  draw();
}

/** Storage may be refused, as it is for some local files. The choice then lasts for this visit. */
function theme(chosen) {
  if (chosen) document.documentElement.dataset.theme = chosen;
  try {
    if (chosen) localStorage.setItem("headroom-theme", chosen);
    return localStorage.getItem("headroom-theme");
  } catch {
    return chosen;
  }
}

function toggleTheme() {
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  theme((document.documentElement.dataset.theme ?? (dark ? "dark" : "light")) === "dark" ? "light" : "dark");
}

function topBar(system) {
  const lost = state.failure && state.failure.status !== 404;
  const idle = state.view && isStale(state.view);
  const [tone, pulse] = lost ? ["bad", "Reconnecting"] : idle ? ["warn", "No new data"] : ["good", "Live"];
  return el(
    "header.top",
    el(
      "div.inner",
      el(
        "nav",
        { "aria-label": "Breadcrumb" },
        el("a.brand", { href: "#" }, glyph("brand"), "Headroom"),
        system != null && [el("span.slash", { "aria-hidden": "true" }, "/"), el("span.here", system)],
      ),
      el(
        "span.actions",
        source.isReport ? chip("", "Report") : el("span.pulse", { class: tone }, pulse),
        el(
          "button.icon",
          { id: "theme", onclick: toggleTheme, "aria-label": "Switch between light and dark" },
          glyph("theme"),
        ),
      ),
    ),
  );
}

function failureText({ status }) {
  if (status === 401 || status === 403)
    return "Access was refused. Reload the page and give the read token as the password.";
  return status ? `Headroom answered with status ${status}.` : "Headroom is not answering.";
}

function page(system) {
  const { failure } = state;
  const data = system == null ? state.fleet : state.view;
  if (failure?.status === 404) {
    return el(
      "div.card.page",
      blank("warning", "No such system", el("p", failure.message), el("a.button", { href: "#" }, "See all systems")),
    );
  }
  if (data) return system == null ? fleetPage(data) : systemPage(data);
  if (!failure) return el("div.skeleton.page", { role: "status", "aria-label": "Loading" });
  return el(
    "div.card.page",
    blank("warning", "No answers to show", el("p", failureText(failure), " This page keeps trying.")),
  );
}

function draw() {
  const system = systemInLink();
  const outdated = state.failure && state.failure.status !== 404 && (system == null ? state.fleet : state.view);
  document.title = system == null ? "Headroom" : `${system} · Headroom`;
  morph(
    document.getElementById("app"),
    el(
      "div",
      { id: "app" },
      topBar(system),
      el(
        "main.inner",
        el(
          "div",
          outdated &&
            el(
              "p.notice.bad",
              { id: "outdated", role: "alert" },
              failureText(state.failure),
              " These are the last figures received.",
            ),
        ),
        el("div", { id: system == null ? "fleet-page" : "system-page" }, page(system)),
      ),
    ),
  );
  if (measureCharts()) draw();
}

async function refresh() {
  const system = systemInLink();
  let update;
  try {
    update =
      system == null
        ? { fleet: await source.fleet(), failure: null }
        : { view: await source.system(system), failure: null };
  } catch (failure) {
    update = { failure };
  }
  if (system !== systemInLink()) return;
  Object.assign(state, update);
  draw();
  if (update.view && !asking.busy && asking.window !== update.view.at) ask(true);
}

function follow() {
  const before = systemInLink();
  state.link = new URLSearchParams(location.hash.slice(1));
  if (systemInLink() !== before) {
    Object.assign(state, { view: null, failure: null, answer: null, problem: null });
    scrollTo(0, 0);
  }
  asking.window = null;
  draw();
  return refresh();
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
  } finally {
    setTimeout(poll, POLL_MILLIS);
  }
}

theme(theme());
addEventListener("hashchange", follow);
addEventListener("resize", draw);
follow().finally(() => source.isReport || setTimeout(poll, POLL_MILLIS));
