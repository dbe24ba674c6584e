"""Evolution operators at fixed nf, behind one interface: `Solver`."""
