"""Lists and trees, against OCaml and GHC on machine integers, and against `std::map`."""

from statistics import geometric_mean

from measuring import ROOT, Bench, Measurement, Peer, chosen
from tables import print_head, print_row

# Each is a file of bench/data and its arguments.
WORKLOADS = (
    "red_black 2000000 1",
    "red_black 400000 618033989",
    "versions 500000 1",
    "mergesort 50000 25",
    "quicksort 50000 20",
    "insertion_sort 3000 60",
    "queens 12",
    "derivative 10 30",
    "binary_trees 19",
    "heap 10000 2000000",
    "interpreter 4000",
    "bindings 200000",
    "pipeline 10000 3000",
)

RIVALS = {
    "OCaml": Peer(
        "data.ml", "ocamlfind ocamlopt -O3 -inline 200 -unsafe data.ml -o data_ml", "./data_ml"
    ),
    "GHC": Peer("Data.hs", "ghc -O2 Data.hs -o data_hs", "./data_hs"),
}

ORDERED_MAP = {
    "std::map": Peer("ordered_map.cpp", "g++ -O2 ordered_map.cpp -o ordered_map", "./ordered_map")
}


def print_against_map(rows: dict[str, dict[str, Measurement]]) -> None:
    columns = ("ctc, s", "`std::map`, s", "ratio", "ctc, MB", "`std::map`, MB")
    print_head("The tree that is updated in place:", "workload", *columns)
    for workload, row in rows.items():
        ours, theirs = row["ctc"], row["std::map"]
        times = (ours.seconds, theirs.seconds, ours.seconds / theirs.seconds)
        peaks = (f"{ours.megabytes:.1f}", f"{theirs.megabytes:.1f}")
        print_row(workload, *(f"{figure:.2f}" for figure in times), *peaks)


def data(bench: Bench, only: list[str]) -> None:
    workloads = chosen(WORKLOADS, only)
    rivals, maps = bench.build_peers(RIVALS), bench.build_peers(ORDERED_MAP)
    if not rivals:
        return
    names = ["ctc", *rivals]
    print_head(
        f"Data, with ratios to the faster of {' and '.join(rivals)}:",
        "workload",
        *(f"{name}, s" for name in names),
        "time ratio",
        *(f"{name}, MB" for name in names),
        "memory ratio",
    )
    time_ratios, memory_ratios = [], []
    with_map = {}
    for workload in workloads:
        program, *arguments = workload.split()
        commands = {name: [*run, program, *arguments] for name, run in rivals.items()}
        commands["ctc"] = [bench.compile(ROOT / f"bench/data/{program}.ct", program), *arguments]
        if program == "red_black":
            commands |= {name: [*run, *arguments] for name, run in maps.items()}
        row = bench.measure(commands)
        if "std::map" in row:
            with_map[workload] = row
        faster = min((row[name] for name in rivals), key=lambda result: result.seconds)
        time_ratios.append(row["ctc"].seconds / faster.seconds)
        memory_ratios.append(row["ctc"].megabytes / faster.megabytes)
        print_row(
            workload,
            *(f"{row[name].seconds:.2f}" for name in names),
            f"{time_ratios[-1]:.2f}",
            *(f"{row[name].megabytes:.1f}" for name in names),
            f"{memory_ratios[-1]:.2f}",
        )
    gap = [""] * len(names)
    time_mean, memory_mean = geometric_mean(time_ratios), geometric_mean(memory_ratios)
    print_row("geometric mean", *gap, f"{time_mean:.2f}", *gap, f"{memory_mean:.2f}")
    if with_map:
        print_against_map(with_map)
