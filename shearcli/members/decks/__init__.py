"""From the drawing of a deck to its girders: their weight, their shares and their prestress."""
