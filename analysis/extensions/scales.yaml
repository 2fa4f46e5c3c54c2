# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
# The sheets are as in matthews2013 and giani2017, so that the runs are shared.
test:
  vertices: 100
  nodes: 100
  sheet_steps: 1000
  vesicle_vertices: 400
  vesicle_steps: 1000
  pixels: 40

demo:
  vertices: 400
  nodes: 400
  sheet_steps: 60_000
  vesicle_vertices: 1000
  vesicle_steps: 60_000
  pixels: 300

overnight:
  vertices: 1156
  nodes: 1188
  sheet_steps: 600_000
  vesicle_vertices: 1500
  vesicle_steps: 400_000
  pixels: 600

paper:
  vertices: 1156
  nodes: 1188
  sheet_steps: 10_000_000
  vesicle_vertices: 2562
  vesicle_steps: 5_000_000
  pixels: 1200
