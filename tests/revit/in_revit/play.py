"""Plays every scenario in one process: jython -m tests.revit.in_revit.play BENCH.json OUTCOMES.json"""

import json
import sys
import traceback

from tests.revit.in_revit import exports, host, mishaps, scenarios
from tests.revit.in_revit.user import read_text, write_text

SCENARIOS = {
    name: each
    for module in (scenarios, exports, mishaps)
    for name, each in vars(module).items()
    if getattr(each, "__module__", None) == module.__name__ and not name.startswith("_")
}


def play(bench, names=SCENARIOS):
    sys.modules.update(host.modules())
    sys.path.insert(0, bench["lib"])
    outcomes = {"version": list(sys.version_info[:2])}
    for name in names:
        try:
            SCENARIOS[name](bench)
            outcomes[name] = "passed"
        except Exception:
            outcomes[name] = traceback.format_exc()
    return outcomes


if __name__ == "__main__":
    write_text(sys.argv[2], json.dumps(play(json.loads(read_text(sys.argv[1])))))
