"""The terrestrial stations of a study: links and base stations, or a typical transmitter."""
