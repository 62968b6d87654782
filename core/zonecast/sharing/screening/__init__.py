"""An earth station at one place against a register of links, by P.452."""
