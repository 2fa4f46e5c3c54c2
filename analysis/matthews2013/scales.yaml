# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
test:
  eps_tt: [4.91, 19.91]
  leg_stiffness: [800, rigid]
  cage_steps: 1000
  monomer_steps: 4000
  repeats: 1
  pixels: 100
  vertices: 100
  sheet_steps: 1000
  frame_steps: 1000
  e_frame: [1.3]
  flow_steps: 1000
  flow_force: [0.1]
  bud_size: {triskelia: 6, vertices: 64, box: 13, duration: 5, repeats: 1}
  trend_size: {triskelia: 6, vertices: 64, box: 13, duration: 5, repeats: 1}
  trend_grid: essential
  ladders: {eps_tt: [4.0, 4.1], rounds: 10, sweeps: 1}
  growth: []
  searches: {temperatures: [0.001], repeats: 1, steps: 100}

demo:
  eps_tt: [4.91, 9.91, 19.91]
  leg_stiffness: [800, 1600, 3200, rigid]
  cage_steps: 30_000
  monomer_steps: 400_000
  repeats: 1
  pixels: 450
  vertices: 400
  sheet_steps: 60_000
  frame_steps: 40_000
  e_frame: [0.3, 1.1, 1.9]
  flow_steps: 100_000
  flow_force: [0.1]
  bud_size: {triskelia: 60, vertices: 256, box: 20, duration: 1000, repeats: 1}
  trend_size: {triskelia: 25, vertices: 196, box: 18, duration: 150, repeats: 1, solvent: langevin}
  trend_grid: essential
  ladders: {eps_tt: [3.3, 4.1, 4.91], rounds: 10, sweeps: 6}
  growth: [{leg_stiffness: 800, eps_tt: 3.7, repeats: 3, steps: 1000}]
  searches: {temperatures: [0.001, 0.01], repeats: 1, steps: 400}

overnight:
  eps_tt: [4.91, 7.91, 10.91, 13.91, 16.91, 19.91]
  leg_stiffness: [800, 1600, 3200, rigid]
  cage_steps: 200_000
  close_steps: 450_000
  monomer_steps: 2_000_000
  repeats: 1
  pixels: 1000
  vertices: 1156
  sheet_steps: 300_000
  frame_steps: 240_000
  e_frame: [-0.1, 0.3, 0.7, 1.1, 1.5, 1.9, 2.3]
  flow_steps: 600_000
  flow_force: [0.05, 0.1]
  bud_size: {triskelia: 300, vertices: 1156, box: 45, duration: 25_000, repeats: 1}
  trend_size: {triskelia: 90, vertices: 676, box: 30, duration: 5000, repeats: 2, solvent: langevin,
               weak_factor: 3}
  trend_grid: essential
  ladders: {eps_tt: {from: 3.3, to: 4.91, step: 0.07}, rounds: 60, sweeps: 10, repeats: 2,
            barrel_repeats: 1, barrel_factor: 3, passes: 30, box: 150, pairing: 0.001}
  growth:
    - {leg_stiffness: 800, eps_tt: 3.7, repeats: 200, steps: 1200, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 1600, eps_tt: 3.65, repeats: 200, steps: 1200, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 3200, eps_tt: 3.6, repeats: 200, steps: 1200, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: rigid, eps_tt: 3.55, repeats: 200, steps: 1200, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 800, eps_tt: 3.7, repeats: 41, steps: 800, n: 60, pairing: 3.0e-6}
    - {leg_stiffness: 15, eps_tt: 6, repeats: 30, steps: 1200, pairing: 3.0e-4}
  searches: {temperatures: [0.0001, 0.001, 0.01], repeats: 3, steps: 1200}

# The paper gives the range of eps_tt, but neither its spacing nor the length of the runs.
paper:
  eps_tt: [4.91, 5.91, 6.91, 7.91, 8.91, 9.91, 10.91, 11.91, 12.91, 13.91, 14.91, 15.91, 16.91,
           17.91, 18.91, 19.91]
  leg_stiffness: [800, 1600, 3200, rigid]
  cage_steps: 5_000_000
  monomer_steps: 10_000_000
  repeats: 5
  pixels: 1600
  vertices: 1156
  sheet_steps: 10_000_000
  frame_steps: 10_000_000
  e_frame: {from: -0.1, to: 2.3, step: 0.2}
  flow_steps: 20_000_000
  flow_force: [0.0125, 0.025, 0.05, 0.1]
  bud_size: {triskelia: 300, vertices: 1156, box: 45, duration: 25_000, repeats: 5, timestep: 0.004}
  trend_size: {triskelia: 300, vertices: 1156, box: 45, duration: 25_000, repeats: 5, timestep: 0.004}
  trend_grid: complete
  ladders: {eps_tt: {from: 3.3, to: 4.91, step: 0.07}, rounds: 2000, sweeps: 50, repeats: 3,
            passes: 100, box: 150, pairing: 0.001}
  growth:
    - {leg_stiffness: 800, eps_tt: 3.7, repeats: 250, steps: 10_000, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 1600, eps_tt: 3.65, repeats: 250, steps: 10_000, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 3200, eps_tt: 3.6, repeats: 250, steps: 10_000, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: rigid, eps_tt: 3.55, repeats: 250, steps: 10_000, pairing: [3.0e-6, 3.0e-5]}
    - {leg_stiffness: 800, eps_tt: 3.7, repeats: 200, steps: 10_000, n: 60, pairing: 3.0e-6}
    - {leg_stiffness: 15, eps_tt: 6, repeats: 100, steps: 10_000, pairing: 3.0e-4}
  searches: {temperatures: [0.0001, 0.001, 0.01], repeats: 3, steps: 40_000}
