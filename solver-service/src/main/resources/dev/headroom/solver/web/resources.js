// Resources in the order they fill, with each workload's share.

const SERIES = 6;

/** The workloads that get a colour of their own: those that use the most, in the model's order so that colours hold. */
function colouredWorkloads({ workloads, resources }) {
  const use = (name) => sum(resources.map((resource) => named(resource.shares, name) ?? 0));
  const names = workloads.map(({ name }) => name);
  const largest = [...names].sort((a, b) => use(b) - use(a)).slice(0, SERIES);
  return names.filter((name) => largest.includes(name));
}

function sizeOf({ name, kind, servers, replicas }) {
  if (name === "unobserved") return "has no metric";
  if (replicas > 1) return `${plural(servers, "server")} in ${replicas} replicas`;
  if (kind === "pool") return servers == null ? "pool" : `pool of ${number(servers)}`;
  return kind === "queue" && servers != null ? plural(servers, "server") : kind;
}

function resourcesCard(view) {
  const coloured = colouredWorkloads(view);
  const rows = view.resources.map((resource) => resourceRow(resource, coloured, view));
  return card(
    "resources",
    "What fills first",
    el("span.aside", "Busy now, and the load that fills it"),
    el("div.resources", firstFew(rows, 5, "resources")),
    legend(...coloured.map((name, i) => [`swatch series-${i}`, name]), [
      "swatch rest",
      view.workloads.length > SERIES ? "Others and background" : "Background",
    ]),
    view.remedy && el("div.insight.remedy", el("h3", "For more headroom"), el("p", view.remedy)),
  );
}

function resourceRow(resource, coloured, view) {
  const { name, fillsAt, shares, servers, requiredServers, requiredReplicas } = resource;
  const busy = Math.min(1, resource.utilization ?? resource.measuredUtilization ?? 0);
  const parts = coloured.map((workload, i) => [`series-${i}`, workload, named(shares, workload) ?? 0]);
  parts.push(["rest", "The rest", 1 - sum(parts.map(([, , share]) => share))]);
  const visible = parts.filter(([, , share]) => share * busy > 0.002);
  const words = visible.map(([, workload, share]) => `${workload} ${percent(share)}`).join(", ");
  const first = name === view.bottleneck;
  return el(
    "div.resource",
    el(
      "div.between",
      el(
        "span.what",
        el("b", name),
        el("span.aside", sizeOf(resource)),
        first && chip(toneOf(fillsAt.value) === "bad" ? "bad" : "accent", "Bottleneck"),
      ),
      view.model && el("b.figure", fillsAt ? times(fillsAt.value) : "never"),
    ),
    el(
      "div.meter",
      { role: "img", "aria-label": `${percent(busy)} busy: ${words}`, title: words },
      visible.map(([kind, , share]) => el("i", { class: kind, style: `width:${100 * share * busy}%` })),
    ),
    el(
      "div.between.aside",
      el(
        "span",
        resource.utilization == null && resource.measuredUtilization == null ? "No data" : `${percent(busy)} busy`,
        requiredServers > servers &&
          el(
            "span.warn",
            ` · needs ${requiredReplicas ? plural(requiredReplicas, "replica") : number(requiredServers)}`,
          ),
      ),
      fillsAt && el("span", range(fillsAt, factor)),
    ),
  );
}
