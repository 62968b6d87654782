"""An earth station: its antenna, pointing, horizon and protection criterion."""
