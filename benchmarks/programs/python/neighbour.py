"""Another tenant of the core: bursts of work that come whatever else runs, about a quarter of the time."""
import random
import time

due = time.monotonic()
while True:
    due += random.expovariate(25)
    time.sleep(max(0, due - time.monotonic()))
    until = time.process_time() + 0.01
    while time.process_time() < until:
        pass
