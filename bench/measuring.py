"""Builds and times programs in a working folder."""

import hashlib
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Sequence

ROOT = Path(__file__).resolve().parent.parent

Word = str | Path
Command = list[Word]


@dataclass
class Measurement:
    value: str
    seconds: float
    cpu_seconds: float
    megabytes: float


@dataclass
class Peer:
    """A file of bench/peers, how to build it and how to run it. `script` is the builder's input."""

    source: str
    build: str
    run: str
    script: str = ""


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Bench:
    ctc: Path
    folder: Path
    repeats: int
    by_cpu_time: bool

    def call(self, command: Sequence[Word], text: str = "") -> str:
        result = subprocess.run(
            command, cwd=self.folder, input=text, text=True, capture_output=True, check=False
        )
        if result.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
        return result.stdout

    def times(self, command: Sequence[Word]) -> tuple[str, float, float]:
        """The output of one run, its time on the chosen clock, and its CPU time."""
        start, cpu_start = time.perf_counter(), cpu_seconds_of_children()
        value = self.call(command)
        wall, cpu = time.perf_counter() - start, cpu_seconds_of_children() - cpu_start
        return value, cpu if self.by_cpu_time else wall, cpu

    def seconds(self, command: Sequence[Word]) -> float:
        return self.times(command)[1]

    def measure(self, commands: Mapping[str, Command]) -> dict[str, Measurement]:
        """The best of each command's runs, taken in turn. Their outputs must agree."""
        best: dict[str, Measurement] = {}
        for _ in range(self.repeats):
            for name, command in commands.items():
                watched: Command = ["/usr/bin/time", "-f", "%M", "-o", "peak", *command]
                value, seconds, cpu = self.times(watched)
                if name not in best or seconds < best[name].seconds:
                    peak = int((self.folder / "peak").read_text()) / 1024
                    best[name] = Measurement(value, seconds, cpu, peak)
        if len({result.value for result in best.values()}) != 1:
            sys.exit(f"the values differ: {best}")
        return best

    def compile(self, source: Path, name: str, *flags: str) -> Path:
        self.call([self.ctc, "compile", source, "-o", name, *flags])
        return self.folder / name

    def build_peers(self, peers: Mapping[str, Peer]) -> dict[str, Command]:
        """The commands that run those peers whose compilers are installed."""
        commands: dict[str, Command] = {}
        for name, peer in peers.items():
            compiler = peer.build.split()[0]
            if shutil.which(compiler) is None:
                print(f"Skipping {name}: {compiler} is not installed.")
                continue
            self.build_if_changed(peer)
            commands[name] = [*peer.run.split()]
        return commands

    def build_if_changed(self, peer: Peer) -> None:
        source = (ROOT / "bench/peers" / peer.source).read_bytes()
        digest = hashlib.sha256(source + repr(peer).encode()).hexdigest()
        stamp = self.folder / f"{peer.source}.built"
        product = self.folder / peer.run.split()[-1]
        if product.exists() and stamp.exists() and stamp.read_text() == digest:
            return
        stamp.unlink(missing_ok=True)
        (self.folder / peer.source).write_bytes(source)
        self.call(peer.build.split(), peer.script)
        stamp.write_text(digest)


def chosen(names: Sequence[str], only: Sequence[str]) -> list[str]:
    """The rows whose first word is in `only`, or all if that is empty."""
    known = dict.fromkeys(name.split()[0] for name in names)
    if unknown := [name for name in only if name not in known]:
        sys.exit(f"there is no row {unknown[0]}; there are {', '.join(known)}")
    return [name for name in names if not only or name.split()[0] in only]
