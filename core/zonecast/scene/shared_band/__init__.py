"""An earth station, wherever it stands, and the links that it shares a band with."""
