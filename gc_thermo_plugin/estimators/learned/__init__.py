"""gc-gp: a Gaussian process for each property, over atom environments and descriptors."""
