"""One file for each `--method`. The registry finds it here, and reads its `METHOD`."""
