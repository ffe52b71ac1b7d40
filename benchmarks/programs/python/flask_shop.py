"""A Flask service with one route that computes and one that waits on a partner."""
import random
import time

from flask import Flask, g, request
from prometheus_client import Histogram, generate_latest

app = Flask(__name__)
durations = Histogram("http_request_duration_seconds", "Time to answer a request.", ["method", "path"])
page = app.jinja_env.from_string("{% for row in rows %}<li>{{ row.name }}: {{ '%.2f' % row.price }}</li>{% endfor %}")


@app.before_request
def start_timer():
    g.started = time.perf_counter()


@app.after_request
def stop_timer(response):
    durations.labels(request.method, request.path).observe(time.perf_counter() - g.started)
    return response


@app.get("/metrics")
def metrics():
    return generate_latest(), {"Content-Type": "text/plain; version=0.0.4"}


@app.get("/list")
def listing():
    return page.render(rows=[{"name": f"item <{n}>", "price": random.random()} for n in range(random.randint(200, 700))])


@app.get("/report")
def report():
    return "".join(listing() for _ in range(10))[:1000]


@app.get("/rate")
def rate():
    time.sleep(random.gammavariate(3, 0.01))
    return {"rate": random.random()}
