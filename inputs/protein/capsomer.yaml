# Twelve of these make an icosahedron. The z axis points out of the shell.
format_version: 1
name: capsomer
rigid: true
beads:
  - {position: [0, 0, 0], diameter: 1.0}
patches:
  - {name: rim, bead: 0, direction: [0.8507, 0, -0.5257], twist: [0, 0, 1]}
  - {name: rim, bead: 0, direction: [0.2629, 0.8090, -0.5257], twist: [0, 0, 1]}
  - {name: rim, bead: 0, direction: [-0.6882, 0.5, -0.5257], twist: [0, 0, 1]}
  - {name: rim, bead: 0, direction: [-0.6882, -0.5, -0.5257], twist: [0, 0, 1]}
  - {name: rim, bead: 0, direction: [0.2629, -0.8090, -0.5257], twist: [0, 0, 1]}
binds:
  - {patches: [rim, rim], epsilon: 8.0}
