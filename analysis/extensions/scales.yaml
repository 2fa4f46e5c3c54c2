# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
# The sheets are as in matthews2013 and giani2017, so that the runs are shared.
test:
  vertices: 100
  nodes: 100
  sheet_steps: 1000
  vesicle_vertices: 400
  vesicle_steps: 1000
  pixels: 40
  matching_steps: 1000
  lattice_steps: 200
  lattice_repeats: 1
  coat_area: 450
  coat_free: 2
  coat_steps: 400
  coat_repeats: 1
  curling_tensions: [0]
  curling_rigidities: [16]
  curling_repeats: 1
  pit_nodes: 500
  pit_steps: 2
  scission_necks: [bare]
  scission_coats: [48]
  scission_starts: [wide]
  scission_windows: 2
  scission_steps: 400
  scission_repeats: 1
  pulling_windows: 2
  pulling_steps: 200
  tether_tensions: [0.8]
  tether_starts: [prepared]
  tether_steps: 1000
  tether_c_iso: [0.2]
  tether_binding_steps: 1000
  tether_potentials: [-1]
  tether_c_rod: [0.2]
  tether_rod_starts: [prepared]
  tether_rod_steps: 1000
  tether_rod_repeats: 1
  shell_steps: 500
  shell_repeats: 1
  wrapping_strengths: [1]
  wrapping_steps: 100
  wrapping_repeats: 1
  constriction_steps: 100
  constriction_repeats: 1

demo:
  vertices: 400
  nodes: 400
  sheet_steps: 60_000
  vesicle_vertices: 1000
  vesicle_steps: 60_000
  pixels: 300
  matching_steps: 10_000
  lattice_steps: 3000
  lattice_repeats: 1
  coat_area: 450
  coat_free: 10
  coat_steps: 8000
  coat_repeats: 1
  curling_tensions: [0, 2]
  curling_rigidities: [16]
  curling_repeats: 1
  pit_nodes: 500
  pit_steps: 4000
  scission_necks: [bare, helix]
  scission_coats: [48]
  scission_starts: [wide]
  scission_windows: 10
  scission_steps: 6000
  scission_repeats: 1
  pulling_windows: 3
  pulling_steps: 6000
  tether_tensions: [0.8]
  tether_starts: [prepared]
  tether_steps: 25_000
  tether_c_iso: [0.2]
  tether_binding_steps: 8000
  tether_potentials: [-2, 0, 2]
  tether_c_rod: [0.2]
  tether_rod_starts: [prepared]
  tether_rod_steps: 6000
  tether_rod_repeats: 1
  shell_steps: 500_000
  shell_repeats: 2
  wrapping_strengths: [0.5, 1.75]
  wrapping_steps: 20_000
  wrapping_repeats: 1
  constriction_steps: 30_000
  constriction_repeats: 1

overnight:
  vertices: 1156
  nodes: 1188
  sheet_steps: 600_000
  vesicle_vertices: 1500
  vesicle_steps: 400_000
  pixels: 600
  matching_steps: 300_000
  lattice_steps: 40_000
  lattice_repeats: 4
  coat_area: 700
  coat_free: 50
  coat_steps: 400_000
  coat_repeats: 2
  curling_tensions: [0, 0.7, 2]
  curling_rigidities: [16, 40]
  curling_repeats: 1
  pit_nodes: 900
  pit_steps: 200_000
  scission_necks: [bare, coat, helix]
  scission_coats: [48]
  scission_starts: [wide, narrow, severed]
  scission_windows: 16
  scission_steps: 60_000
  scission_repeats: 1
  pulling_windows: 8
  pulling_steps: 90_000
  tether_tensions: [0.35, 0.5, 0.7]
  tether_starts: [pulled, prepared]
  tether_steps: 120_000
  tether_c_iso: [-0.1, 0, 0.1, 0.2]
  tether_binding_steps: 50_000
  tether_potentials: {from: -4, to: 4, step: 1}
  tether_c_rod: [0, 0.2]
  tether_rod_starts: [prepared, loaded]
  tether_rod_steps: 360_000
  tether_rod_repeats: 1
  shell_steps: 3_000_000
  shell_repeats: 12
  wrapping_strengths: [0.5, 0.75, 1, 1.25, 1.75]
  wrapping_steps: 200_000
  wrapping_repeats: 5
  constriction_steps: 150_000
  constriction_repeats: 5

paper:
  vertices: 1156
  nodes: 1188
  sheet_steps: 10_000_000
  vesicle_vertices: 2562
  vesicle_steps: 5_000_000
  pixels: 1200
  matching_steps: 5_000_000
  lattice_steps: 500_000
  lattice_repeats: 10
  coat_area: 1600
  coat_free: 150
  coat_steps: 4_000_000
  coat_repeats: 10
  curling_tensions: [0, 0.25, 0.5, 1, 2, 3]
  curling_rigidities: [8, 16, 30, 60]
  curling_repeats: 10
  pit_nodes: 2400
  pit_steps: 5_000_000
  scission_necks: [bare, coat, helix]
  scission_coats: [48]
  scission_starts: [wide, narrow, severed]
  scission_windows: 32
  scission_steps: 2_000_000
  scission_repeats: 4
  pulling_windows: 24
  pulling_steps: 2_000_000
  tether_tensions: [0.1, 0.2, 0.35, 0.5, 0.7]
  tether_starts: [pulled, prepared]
  tether_steps: 4_000_000
  tether_c_iso: {from: -0.2, to: 0.3, step: 0.05}
  tether_binding_steps: 1_000_000
  tether_potentials: {from: -4, to: 4, step: 0.5}
  tether_c_rod: {from: 0, to: 0.2, step: 0.05}
  tether_rod_starts: [prepared, loaded]
  tether_rod_steps: 8_000_000
  tether_rod_repeats: 4
  shell_steps: 3_000_000
  shell_repeats: 100
  wrapping_strengths: {from: 0.5, to: 2, step: 0.125}
  wrapping_steps: 3_000_000
  wrapping_repeats: 8
  constriction_steps: 3_000_000
  constriction_repeats: 20
