"""Just enough of a container engine to run the services of docker/compose.yaml. The host's own network is left alone."""
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
APP_UID = 1654  # as in Microsoft's .NET images
HOSTS = {"key": "10.99.0.1", "seq": "10.99.0.2", "coordinator": "10.99.0.3", "worker-1": "10.99.0.4", "worker-2": "10.99.0.5"}

SEQ = """
import http.server, sys
class Ingest(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if self.path == "/api/events/raw":
            print(body.decode(), end="", flush=True)
        self.send_response(201)
        self.end_headers()
    def log_message(self, *_): pass
http.server.ThreadingHTTPServer.server_bind = http.server.socketserver.TCPServer.server_bind
http.server.ThreadingHTTPServer(("0.0.0.0", 5341), Ingest).serve_forever()
"""


def why_not():
    """What stops this machine from making namespaces, if anything does."""
    if missing := [tool for tool in ["ip", "nft", "unshare", "chroot"] if not shutil.which(tool)]:
        return f"{', '.join(missing)} cannot be found"
    name = f"ra{os.getpid()}-trial"
    steps = [f"netns add {name}", f"-n {name} link add name trial type bridge", f"-n {name} link add name near type veth peer name far", f"netns exec {name} nft add table inet trial"]
    failed = next((step for step in (subprocess.run(["ip", *step.split()], capture_output=True, text=True) for step in steps) if step.returncode), None)
    subprocess.run(["ip", "netns", "del", name], capture_output=True)
    return failed and f"this user cannot make network namespaces here ({failed.stderr.strip()})"


def run(command):
    subprocess.run(command.split(), check=True)


class Stack:
    """The services, in a scratch folder. Leaving its `with` block ends the processes that it started, and shows their logs if something failed."""

    def __init__(self, plan):
        import yaml

        os.umask(0o022)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
        folder = Path(tempfile.mkdtemp(prefix="release-actors-"))
        (folder / "plans").mkdir()
        (folder / "plans/plan.toml").write_text(plan)
        variables = {"PLANS": "plans", "PLAN": "plan.toml"}
        self.folder, self.app, self.processes, self.namespaces = folder, None, [], []
        compose = re.sub(r"\$\{(\w+):-([^}]*)\}", lambda match: variables.get(match[1], match[2]), (PROJECT / "docker/compose.yaml").read_text())
        self.services = yaml.safe_load(compose)["services"]
        self.stages = [[line.split(" ", 1) for line in stage.splitlines()[1:] if line[:1].isupper()] for stage in (PROJECT / "docker/Dockerfile").read_text().split("\nFROM ")[1:]]
        self.entrypoint = json.loads(dict(self.stages[1])["ENTRYPOINT"])
        (folder / "hosts").write_text("127.0.0.1 localhost\n" + "".join(f"{address} {name}\n" for name, address in HOSTS.items()))

    def build(self, app):
        """Runs the Dockerfile's RUN lines, with /app, /data and /keys in our folder, and wires up the network."""
        places = {"/app": self.folder / "app", "/data": self.folder / "studies", "/keys": self.folder / "keys"}
        self.app = app.resolve() if app else places["/app"]
        source = self.folder / "src"
        shutil.copytree(PROJECT, source, ignore=shutil.ignore_patterns(*(line.removeprefix("**/") for line in (PROJECT / "docker/Dockerfile.dockerignore").read_text().split())))
        for command in (command for stage in self.stages[1 if app else 0:] for word, command in stage if word == "RUN"):
            print("RUN", command, flush=True)
            here = re.sub(r"(?<= )/(app|data|keys)\b", lambda match: str(places[match[0]]), command)
            subprocess.run(here, shell=True, check=True, cwd=source, env={**os.environ, "APP_UID": str(APP_UID)})
        hub = self.add_namespace("hub")
        run(f"ip -n {hub} link add name switch up type bridge")
        for host, address in HOSTS.items():
            own = self.add_namespace(host)
            run(f"ip -n {hub} link add name to-{host} up master switch type veth peer name eth0 netns {own}")
            run(f"ip -n {own} address add {address}/24 dev eth0")
            run(f"ip -n {own} link set dev eth0 up")
            run(f"ip -n {own} link set dev lo up")

    def start(self, service, host=None):
        return self.spawn(host or service, self.contained(service, [*self.entrypoint, *self.services[service]["command"]]))

    def start_seq(self):
        self.spawn("seq", [sys.executable, "-c", SEQ])

    def is_healthy(self, service):
        return self.spawn(service, self.contained(service, self.services[service]["healthcheck"]["test"][1:]), log="health").wait() == 0

    def cut_off(self, host):
        """Packets vanish both ways, and no connection is told."""
        rules = "table inet cut { " + " ".join(f"chain {hook} {{ type filter hook {hook} priority 0; policy drop; }};" for hook in ["input", "output"]) + " }"
        subprocess.run(["ip", "netns", "exec", self.namespace(host), "nft", "-f", "-"], input=rules, text=True, check=True)

    def heal(self, host):
        run(f"ip netns exec {self.namespace(host)} nft delete table inet cut")

    def log(self, name):
        return self.folder / f"{name}.log"

    def events(self, host, kind):
        lines = self.log(host).read_text().split("\n")[:-1]
        return [event for event in (json.loads(line) for line in lines if line.startswith("{")) if event["Event"] == kind]

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        for process in self.processes:
            process.kill()
            process.wait()
        for name in self.namespaces:
            run(f"ip netns del {name}")
        for log in sorted(self.folder.glob("*.log")) if failure else []:
            print(f"--- {log.name}", *log.read_text().splitlines()[-15:], sep="\n")
        shutil.rmtree(self.folder)

    def namespace(self, host):
        return f"ra{os.getpid()}-{host}"

    def add_namespace(self, host):
        run(f"ip netns add {self.namespace(host)}")
        self.namespaces.append(self.namespace(host))
        return self.namespace(host)

    def spawn(self, host, command, log=None):
        with self.log(log or host).open("a") as output:
            self.processes.append(subprocess.Popen(["ip", "netns", "exec", self.namespace(host), *command], stdout=output, stderr=output))
        return self.processes[-1]

    def contained(self, service, command):
        """The command in a root that has this machine's system files, the tool and the service's volumes. The mounts are private, and end with the process."""
        root, dotnet = self.folder / "root", Path(shutil.which("dotnet")).resolve().parent
        root.mkdir(exist_ok=True)
        mounts = [(path, path, "ro") for path in ["/usr", "/bin", "/lib", "/lib64", "/etc", "/proc", "/dev", "/sys"] if os.path.exists(path)] + [(dotnet, "/dotnet", "ro"), (self.app, "/app", "ro")]
        mounts += [(self.folder / source, target, (mode or ["rw"])[0]) for source, target, *mode in (volume.split(":") for volume in self.services[service]["volumes"])]
        steps = [["mount", "-t", "tmpfs", "-o", "mode=755", "root", root], ["mkdir", "-m", "1777", f"{root}/tmp"]]
        for source, target, mode in mounts:
            steps += [["mkdir", f"{root}{target}"], ["mount", "--rbind", "-o", mode, source, f"{root}{target}"]]
        environment = [f"{name}={value}" for name, value in self.services[service].get("environment", {}).items()]
        steps += [["mount", "--bind", self.folder / "hosts", f"{root}/etc/hosts"]]
        steps += [["exec", "chroot", f"--userspec={APP_UID}:{APP_UID}", root, "env", "-i", "PATH=/dotnet", "HOME=/tmp", *environment, *command]]
        return ["unshare", "--mount", "--propagation", "private", "sh", "-ec", "\n".join(shlex.join(map(str, step)) for step in steps)]
