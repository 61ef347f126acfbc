"""Groups, binary parameters and the choice of a model: numbers, and no flashers."""
