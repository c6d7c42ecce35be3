"""One module for each family of benchmarks. A suite takes a `Bench` and the rows to run."""
