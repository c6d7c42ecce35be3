"""Loops over numbers, in T and CT, against C, GHC, OCaml and Chez Scheme."""

from statistics import geometric_mean

from measuring import ROOT, Bench, Measurement, Peer, chosen
from tables import print_head, print_row

WORKLOADS = {
    "collatz": "2000000",
    "gcd_sum": "3500",
    "mix": "100000000",
    "primes": "4000000",
    "triples": "1700",
    "partitions": "85",
    "tree": "27",
    "nested": "800",
    "queens": "12",
    "iterators": "3 12000",
    "continuations": "24",
    "factorial": "100000",
    "fibonacci": "600000",
}

PEERS = {
    "C": Peer("workloads.c", "clang-19 -O2 workloads.c -o c -lgmp", "./c"),
    "GHC": Peer("Workloads.hs", "ghc -O2 Workloads.hs -o haskell", "./haskell"),
    "OCaml": Peer(
        "workloads.ml",
        "ocamlfind ocamlopt -O3 -inline 200 -package zarith -linkpkg workloads.ml -o ocaml",
        "./ocaml",
    ),
    "Chez": Peer(
        "workloads.ss",
        "chezscheme -q",
        "chezscheme --program workloads.so",
        script='(optimize-level 3) (compile-program "workloads.ss")',
    ),
}


def against_peers(bench: Bench, only: list[str]) -> None:
    peers = bench.build_peers(PEERS)
    rows: dict[str, dict[str, Measurement]] = {}
    names = ["T", "CT", *peers]
    unit = "C" if "C" in peers else "CT"
    others = [name for name in names if name != unit]
    print_head(f"Time as a ratio to {unit}'s, closed forms off:", "workload", f"{unit}, s", *others)
    for workload in chosen(list(WORKLOADS), only):
        arguments = WORKLOADS[workload].split()
        commands = {name: [*run, workload, *arguments] for name, run in peers.items()}
        for kind in ("T", "CT"):
            source = ROOT / f"bench/workloads/{workload}.{kind.lower()}"
            commands[kind] = [bench.compile(source, kind + ".exe", "--no-closed-forms"), *arguments]
        row = rows[workload] = bench.measure(commands)
        ratios = (f"{row[name].seconds / row[unit].seconds:.2f}" for name in others)
        print_row(f"{workload} {' '.join(arguments)}", f"{row[unit].seconds:.2f}", *ratios)

    def mean(numerators: list[str], denominator: str) -> str:
        ratios = (
            min(row[name].seconds for name in numerators) / row[denominator].seconds
            for row in rows.values()
        )
        return f"{geometric_mean(ratios):.2f}"

    print_row("geometric mean", "", *(mean([name], unit) for name in others))
    if rivals := [name for name in peers if name != "C"]:
        print(f"\nThe best of {', '.join(rivals)} on each workload takes, in geometric mean,")
        print(f"{mean(rivals, 'T')} times the time of T and {mean(rivals, 'CT')} times that of CT.")

    print_head("Peak memory in MB, and as a ratio:", "workload", unit, *others)
    for workload, row in rows.items():
        base = row[unit].megabytes
        cells = (f"{row[name].megabytes:.1f} ({row[name].megabytes / base:.1f})" for name in others)
        print_row(workload, f"{base:.1f}", *cells)
