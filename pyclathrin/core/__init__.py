"""What every other layer builds on: errors, arrays, parameters, particles and models."""
