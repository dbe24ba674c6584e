"""QCD formulae as pure functions of the Mellin variable z and of nf."""
