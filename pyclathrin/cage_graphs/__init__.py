"""The graphs of cages and lattices, without particles."""
