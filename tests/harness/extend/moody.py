"""A persistent command. On instances with two items it misbehaves in the way that its argument names."""

import json
import os
import subprocess
import sys
import time

mood = sys.argv[1]
with open(os.path.join(os.environ["MARKS"], mood), "a") as marks:
    print("start", file=marks)
if mood == "slow-start":
    time.sleep(2)
if mood == "greets":
    print("Welcome")
if mood == "deaf":
    time.sleep(600)

for line in sys.stdin:
    instance = json.loads(line)
    prices = json.dumps([len(instance["items"])] * len(instance["items"]))
    now = mood if len(instance["items"]) == 2 else None
    if now == "echoes":
        sys.exit(json.dumps([sorted(instance), instance["parameters"]]))
    if now == "babbles":
        print("thinking")
    if now == "hoards":
        held = b"x" * 400_000_000
    if now in ("hangs", "hoards", "crashes"):
        # A child that holds the pipes, in a session of its own.
        subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)", os.environ["MARKS"]], start_new_session=True)
        if now == "crashes":
            raise ValueError("no basis")
        print("stuck", file=sys.stderr)
        time.sleep(600)
    print(prices)
    if now == "answers-twice":
        time.sleep(0.05)
        print(prices)
    if now == "answers-and-hangs":
        time.sleep(600)
    if now == "answers-and-leaves":
        break
