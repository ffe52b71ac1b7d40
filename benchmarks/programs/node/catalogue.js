// A Fastify service with prom-client's default metrics and a request histogram.
const app = require("fastify")();
const client = require("prom-client");
const { marked } = require("marked");

client.collectDefaultMetrics();
const durations = new client.Histogram({
  name: "http_request_duration_seconds",
  help: "Time to answer a request.",
  labelNames: ["method", "route"],
});
app.addHook("onResponse", async (request, reply) => {
  durations.observe({ method: request.method, route: request.routeOptions.url }, reply.elapsedTime / 1000);
});

const many = (least, make) => Array.from({ length: least + Math.floor(Math.random() * least) }, (_, n) => make(n));

app.get("/metrics", () => client.register.metrics());
app.get("/article", async () => marked.parse(many(40, (n) => `## Part ${n}\n\nSome *text* with a [link](/${n}).\n`).join("\n")));
app.get("/products", async () =>
  many(1200, (id) => ({ id, name: `product ${id}`, price: Math.random() })).sort((a, b) => a.price - b.price),
);
app.listen({ host: "127.0.0.1", port: Number(process.argv[2]) });
