// Where answers come from: the API, or the data inside a report.

class Refused extends Error {
  constructor(status, problems) {
    super(problems.join(" "));
    this.status = status;
  }
}

function liveSource() {
  async function request(path, question, accept = "application/json") {
    // Built from the origin, since fetch refuses an address that carries a password.
    const response = await fetch(new URL(path, location.origin + location.pathname), {
      method: question ? "POST" : "GET",
      headers: question ? { Accept: accept, "Content-Type": "application/json" } : { Accept: accept },
      body: question && JSON.stringify(question),
      signal: AbortSignal.timeout(15000),
    });
    if (response.ok) return accept === "application/json" ? response.json() : response.blob();
    const body = await response.json().catch(() => ({}));
    throw new Refused(response.status, body.problems ?? [`The server answered ${response.status}.`]);
  }
  const path = (name) => `api/v1/systems/${encodeURIComponent(name)}`;
  return {
    isReport: false,
    fleet: () => request("api/v1/systems"),
    system: (name) => request(path(name)),
    whatIf: (name, question) => request(`${path(name)}/what-if`, question),
    sweep: (name, question) => request(`${path(name)}/what-if`, question, "text/csv"),
    modelAddress: (name) => `${path(name)}/model`,
  };
}

function reportSource({ overview, systems }) {
  function entry(name) {
    const found = systems.find(({ view }) => view.system === name);
    if (!found) throw new Refused(404, [`This report does not cover ${name}.`]);
    return found;
  }
  return {
    isReport: true,
    onlySystem: systems.length === 1 ? systems[0].view.system : null,
    fleet: async () => overview,
    system: async (name) => entry(name).view,
    loads: (name) => entry(name).answers.map(({ load }) => load),
    whatIf: async (name, { load = 1 }) =>
      entry(name).answers.reduce((a, b) => (Math.abs(b.load - load) < Math.abs(a.load - load) ? b : a)).answer,
    modelAddress: (name) =>
      `data:application/json,${encodeURIComponent(JSON.stringify(entry(name).view.model, null, 2))}`,
  };
}

const embedded = document.getElementById("report");
const source = embedded ? reportSource(JSON.parse(embedded.textContent)) : liveSource();
