"""The docked panel: a form made from the declarations, in front of an engine that stays alive."""
