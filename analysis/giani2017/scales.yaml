# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
test:
  nodes: 100
  sheet_steps: 1000
  stretch_steps: 1000
  strains: [0, 0.02]
  dome_steps: 1000
  pixels: 40

demo:
  nodes: 400
  sheet_steps: 60_000
  stretch_steps: 30_000
  strains: [-0.04, -0.02, 0, 0.01, 0.02, 0.04]
  dome_steps: 60_000
  pixels: 300

overnight:
  nodes: 1188
  sheet_steps: 600_000
  stretch_steps: 100_000
  strains: [-0.128, -0.04, -0.02, -0.01, 0, 0.01, 0.02, 0.03, 0.04]
  dome_steps: 300_000
  pixels: 600

# -0.145 to -0.105 are the paper's areas, 220 to 230. It does not give the lengths of its runs.
paper:
  nodes: 1188
  sheet_steps: 10_000_000
  stretch_steps: 2_000_000
  strains: {from: -0.145, to: 0.045, step: 0.005}
  dome_steps: 2_000_000
  pixels: 1200
