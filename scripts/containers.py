"""Runs containers of the project's image, each in a network namespace. The host's own network is left alone."""
import json
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import images
from checks import PROJECT, Scratch, require, skip

NAMES = ["key", "seq", "aspire", "coordinator", "worker-1", "worker-2"]
HOSTS = {name: f"10.99.0.{number}" for number, name in enumerate(NAMES, 1)}


@dataclass
class Service:
    """What a container is started with. A volume is SOURCE:TARGET:MODE."""

    arguments: list[str]
    variables: dict[str, str]
    volumes: list[str]
    health_check: list[str] = field(default_factory=list)


def ip(command: str) -> None:
    subprocess.run(["ip", *command.split()], check=True)


def require_containers() -> None:
    require("buildah", "docker-compose", "ip", "nft", "tc", "openssl")
    name = f"ra{os.getpid()}-trial"
    steps = [
        f"netns add {name}",
        f"-n {name} link add name trial type bridge",
        f"-n {name} link add name near type veth peer name far",
        f"netns exec {name} nft add table inet trial",
        f"netns del {name}",
    ]
    trials = [subprocess.run(["ip", *step.split()], capture_output=True, text=True) for step in steps]
    if failed := [trial for trial in trials if trial.returncode]:
        skip(f"this user cannot make network namespaces here ({failed[0].stderr.strip()})")


def program_in(container: subprocess.Popen[bytes]) -> int:
    """The number of the process that a container runs: the last of buildah's line of children."""
    process = container.pid
    while children := "".join(file.read_text() for file in Path(f"/proc/{process}/task").glob("*/children")).split():
        process = int(children[0])
    return process


class Stack(Scratch):
    """The image, a switch, and a host on it for each of HOSTS. To save copying, they share one root."""

    def __init__(self) -> None:
        super().__init__()
        self.namespaces: list[str] = []

    def build(self, app: Path | None) -> None:
        images.build(self, app)
        described = json.loads(self.output(*images.buildah(self), "inspect", "--type=image", images.IMAGE))
        self.entrypoint = described["OCIv1"]["config"]["Entrypoint"]
        self.container = self.output(*images.buildah(self), "from", "--pull-never", images.IMAGE).strip()
        self.root = self.output(*images.buildah(self), "mount", self.container).strip()
        self.add_name("localhost", "127.0.0.1")
        hub = self.add_namespace("hub")
        ip(f"-n {hub} link add name switch up type bridge")
        for host, address in HOSTS.items():
            self.add_name(host, address)
            own = self.add_namespace(host)
            ip(f"-n {hub} link add name to-{host} up master switch type veth peer name eth0 netns {own}")
            ip(f"-n {own} address add {address}/24 dev eth0")
            ip(f"-n {own} link set dev eth0 up")
            ip(f"-n {own} link set dev lo up")

    def add_ipv6(self, host: str) -> str:
        address = f"fd99::{NAMES.index(host) + 1}"
        ip(f"-n {self.namespace(host)} address add {address}/64 dev eth0 nodad")
        return address

    def add_name(self, name: str, address: str) -> None:
        with open(f"{self.root}/etc/hosts", "a") as hosts:
            print(address, name, file=hosts)

    def put_plans(self, **plans: str) -> None:
        """Makes these the only plans in the folder that the coordinator is given."""
        (self.folder / "plans").mkdir(exist_ok=True)
        for old in self.folder.glob("plans/*.toml"):
            old.unlink()
        for name, plan in plans.items():
            (self.folder / f"plans/{name}.toml").write_text(plan)

    def compose(self, **variables: str) -> dict[str, Service]:
        """The services of docker/compose.yaml, as Compose itself resolves them, given a relative PLANS."""
        variables["PLANS"] = os.path.relpath(self.folder / "plans", PROJECT / "docker")
        command = ["docker-compose", "--file", PROJECT / "docker/compose.yaml", "config", "--format=json"]
        services = json.loads(self.output(*command, env=variables))["services"]
        return {
            name: Service(
                service.get("command") or [],
                service.get("environment", {}),
                [self.mount(volume) for volume in service.get("volumes", [])],
                service.get("healthcheck", {}).get("test", [])[1:])
            for name, service in services.items()
        }

    def mount(self, volume: dict[str, str]) -> str:
        """As with Docker, a new named volume starts as a copy of the image's folder, with its owner."""
        source = self.folder / volume["source"]
        if volume["type"] == "volume" and not source.exists():
            self.output("cp", "--archive", self.root + volume["target"], source)
        return f"{source}:{volume['target']}:{'ro' if volume.get('read_only') else 'rw'}"

    def start(self, host: str, service: Service) -> subprocess.Popen[bytes]:
        return self.spawn(host, *self.inside(host, service), *self.entrypoint, *service.arguments)

    def inside(self, host: str, service: Service) -> list[str]:
        """What to put before a command, to run it in a host's container as the image's user."""
        options = [f"--volume={volume}" for volume in service.volumes]
        options += [f"--env={name}={value}" for name, value in service.variables.items()]
        run = [*images.buildah(self), "run", "--cap-drop=ALL", "--no-hosts", *options, self.container, "--"]
        return [*self.on(host), *run]

    def on(self, host: str) -> list[str]:
        """What to put before one of this machine's own programs, to give it a host's network."""
        return ["ip", "netns", "exec", self.namespace(host)]

    def cut_off(self, host: str) -> None:
        """Packets vanish both ways, and no connection is told."""
        hooks = ["input", "output"]
        chains = " ".join(f"chain {hook} {{ type filter hook {hook} priority 0; policy drop; }};" for hook in hooks)
        self.output(*self.on(host), "nft", f"table inet cut {{ {chains} }}")

    def heal(self, host: str) -> None:
        self.output(*self.on(host), "nft", "delete table inet cut")

    def slow_down(self, host: str, bytes_a_second: int) -> None:
        """Both ways, with a queue of a second before the link."""
        limit = ["root", "tbf", "rate", f"{8 * bytes_a_second}bit", "burst", "64kb", "latency", "1s"]
        self.output(*self.on(host), "tc", "qdisc", "add", "dev", "eth0", *limit)
        self.output(*self.on("hub"), "tc", "qdisc", "add", "dev", f"to-{host}", *limit)

    def traffic(self, host: str) -> tuple[int, int]:
        """The bytes that a host has received, and sent."""
        link = json.loads(self.output(*self.on(host), "ip", "-s", "-j", "link", "show", "eth0"))[0]["stats64"]
        return link["rx"]["bytes"], link["tx"]["bytes"]

    def release(self) -> None:
        for name in self.namespaces:
            ip(f"netns del {name}")

    def namespace(self, host: str) -> str:
        return f"ra{os.getpid()}-{host}"

    def add_namespace(self, host: str) -> str:
        ip(f"netns add {self.namespace(host)}")
        self.namespaces.append(self.namespace(host))
        return self.namespace(host)
