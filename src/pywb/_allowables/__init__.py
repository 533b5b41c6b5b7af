"""Design allowables: the A- and B-basis values of a material's strength."""
