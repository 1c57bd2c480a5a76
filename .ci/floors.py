"""The lower bounds in pyproject.toml, of the library and of its tests.

python .ci/floors.py            print them as exact pins
python .ci/floors.py --check    fail unless they are what this interpreter has
"""

import re
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path


def floors() -> dict[str, str]:
    file = Path(__file__).parent.parent / "pyproject.toml"
    project = tomllib.loads(file.read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["test"]
    return dict(line.split(",")[0].split(">=") for line in wanted if ";" not in line)


def release(number: str) -> str:
    """2.2.0 is 2.2."""
    return re.sub(r"(\.0)+$", "", number)


if __name__ == "__main__":
    for name, floor in floors().items():
        if sys.argv[1:] != ["--check"]:
            print(f"{name}=={floor}")
        elif release(version(name)) != release(floor):
            sys.exit(f"{name} is at {version(name)}, not at its floor {floor}.")
