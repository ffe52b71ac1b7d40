"""A Tornado service that matches words on its event loop."""
import difflib
import random
import string
import sys

from prometheus_client import Histogram, generate_latest
from tornado import ioloop, web

durations = Histogram("http_request_duration_seconds", "Time to answer a request.", ["method", "path"])
words = ["".join(random.choices(string.ascii_lowercase, k=8)) for _ in range(500)]


class Search(web.RequestHandler):
    def get(self):
        self.write({"matches": difflib.get_close_matches(random.choice(words), words)})

    def on_finish(self):
        durations.labels("GET", "/search").observe(self.request.request_time())


class Metrics(web.RequestHandler):
    def get(self):
        self.set_header("Content-Type", "text/plain; version=0.0.4")
        self.write(generate_latest())


web.Application([("/search", Search), ("/metrics", Metrics)]).listen(int(sys.argv[1]), "127.0.0.1")
ioloop.IOLoop.current().start()
