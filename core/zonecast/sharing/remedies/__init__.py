"""What would clear a link that fails: less power, another channel, a higher beam, or a shield."""
