"""What the checks share: the built tool, a scratch folder, processes that end with it, and a line for each fact."""
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

PROJECT = Path(__file__).resolve().parent.parent
TOOL = ["dotnet", PROJECT / "src/ReleaseActors/bin/Release/net10.0/ReleaseActors.dll"]
SKIPPED = 77

# Where install-check-tools puts what Debian lacks.
TOOLS = Path(os.environ.get("CHECK_TOOLS", Path.home() / ".cache/release-actors-checks"))
os.environ["PATH"] += f"{os.pathsep}{TOOLS / 'conda/bin'}"

Event = dict[str, Any]


def slow_plan(samples: int) -> str:
    """Simulation makes a point take milliseconds however quick the search is, so ranges are short."""
    return f"""
        [growth]
        model = "goel-okumoto"
        a = 142.32
        b = 0.1246
        [cost]
        testing.rate = 700
        test_fix.each = 60
        field_fix.each = 3600
        [risk]
        method = "simulation"
        runs = 10000
        [study]
        design = "latin-hypercube"
        samples = {samples}
        [study.vary]
        "growth.a".uniform = [120, 170]
        "growth.b".uniform = [0.1, 0.15]
        """


# A check that needs a study to be unfinished runs the first. Resumed as the second, it ends at its first 1,024 points.
ENDLESS_PLAN = slow_plan(100_000_000).replace("latin-hypercube", "sobol")
ENDING_PLAN = ENDLESS_PLAN.replace("[study.vary]", "tolerance = 0.9\n[study.vary]")


def skip(reason: str) -> None:
    print(f"{Path(sys.argv[0]).name}: skipped, since {reason}.")
    sys.exit(SKIPPED)


def require(*programs: str | Path) -> None:
    if missing := [Path(program).name for program in programs if not shutil.which(program)]:
        skip(f"{', '.join(missing)} cannot be found: run scripts/install-check-tools")


def package(name: str) -> Path:
    """The latest that `dotnet pack` has made of this name."""
    made = sorted((PROJECT / "artifacts").glob(f"{name}.[0-9]*.nupkg"), key=os.path.getmtime)
    return made[-1] if made else sys.exit(f"FAILED there is no package {name}: run `dotnet pack`")


def check(fact: str, holds: object) -> None:
    print("ok  " if holds else "FAILED", fact, flush=True)
    if not holds:
        sys.exit(1)


def wait_for(fact: str, holds: Callable[[], object], seconds: float = 180) -> None:
    began = time.monotonic()
    while not (held := holds()) and time.monotonic() - began < seconds:
        time.sleep(0.1)
    check(f"{fact} ({time.monotonic() - began:.1f} s)", held)


def free_ports(count: int) -> list[int]:
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [held.getsockname()[1] for held in sockets]
    for held in sockets:
        held.close()
    return ports


def events_in(text: str, kind: str) -> list[Event]:
    """The events of one kind among whole lines of JSON."""
    events = (json.loads(line) for line in text.split("\n")[:-1] if line.startswith('{"@t"'))
    return [event for event in events if event["Event"] == kind]


class Scratch:
    """A folder to run programs in. Leaving its `with` block ends them, and shows their logs if something failed."""

    def __init__(self) -> None:
        os.umask(0o022)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
        self.folder = Path(tempfile.mkdtemp(prefix="release-actors-"))
        self.processes: list[subprocess.Popen[bytes]] = []

    def run(self, *command: object, env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
        words, variables = [str(word) for word in command], os.environ | (env or {})
        return subprocess.run(
            words, cwd=self.folder, env=variables, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")

    def output(self, *command: object, env: dict[str, str] | None = None) -> str:
        """What a command prints. It must succeed."""
        done = self.run(*command, env=env)
        if done.returncode != 0:
            sys.exit(f"FAILED {' '.join(done.args)}\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
        return done.stdout

    def spawn(self, log: str, *command: object, env: dict[str, str] | None = None) -> subprocess.Popen[bytes]:
        words, variables = [str(word) for word in command], os.environ | (env or {})
        with self.log(log).open("a") as output:
            self.processes.append(subprocess.Popen(
                words, cwd=self.folder, env=variables, stdin=subprocess.DEVNULL, stdout=output, stderr=output))
        return self.processes[-1]

    def log(self, name: str) -> Path:
        return self.folder / f"{name}.log"

    def events(self, log: str, kind: str) -> list[Event]:
        return events_in(self.log(log).read_text(errors="replace"), kind)

    def release(self) -> None:
        """Undoes what outlives processes, before the folder goes."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        for process in self.processes:
            process.kill()
            process.wait()
        self.release()
        for log in sorted(self.folder.glob("*.log")) if failure else []:
            lines = [line for line in log.read_text(errors="replace").splitlines() if '"progress"}' not in line]
            print(f"--- {log.name}", *lines[-10:], sep="\n")
        shutil.rmtree(self.folder)
