"""How inputs and results are declared, named and shown: keys, units, notation and styles."""
