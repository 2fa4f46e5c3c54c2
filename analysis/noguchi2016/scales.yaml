# Scales differ in sizes, grids, lengths and sampling, never in the model. plan.py describes each setting.
# 200_000 steps of the paper's dynamics make one tau.
test:
  particles: 600
  sampling: equilibrium
  ladder_repeats: 2
  tune_steps: 0
  inclusion_steps: 1000
  tube_inclusion_k_r: [8]
  tube_inclusion_cr: [0, 1]
  vesicle_k_r: [8]
  vesicle_cr: [0, 2]
  rod_steps: 1000
  rod_k_r: [4]
  rod_cr: [0, 1]
  rod_densities: [0.1]
  tube_radii: [9.89]
  rupture_particles: 600
  rupture_repeats: 1
  settle_steps: 1000
  rupture_steps: 200
  rupture_eps: [4]
  positive_k_r: [6]
  positive_densities: [0.6]
  negative_k_r: [4]
  negative_densities: [0.5]
  ramp_steps: [200]
  property_steps: 2000
  pixels: 40

demo:
  particles: 1200
  sampling: equilibrium
  ladder_repeats: 2
  tune_steps: 0
  inclusion_steps: 8000
  tube_inclusion_k_r: [4, 8]
  tube_inclusion_cr: [0, 0.4, 1, 1.5]
  vesicle_k_r: [6, 8]
  vesicle_cr: [0, 0.7, 2]
  rod_steps: 32_000
  rod_k_r: [4, 12]
  rod_cr: [0, 1, 1.5, 2, 3.5]
  rod_densities: [0.3]
  tube_radii: [8]
  rupture_particles: 2400
  rupture_repeats: 1
  settle_steps: 4000
  rupture_steps: 10_000
  rupture_eps: [3.5, 5]
  positive_k_r: [8]
  positive_densities: [0.6, 0.8]
  negative_k_r: [4]
  negative_densities: [0.5]
  ramp_steps: [0, 15_000]
  property_steps: 60_000
  pixels: 300

overnight:
  particles: 2400
  sampling: equilibrium
  exchange: false # curvatures this far apart never swap
  ladder_repeats: 4
  tune_steps: 0
  inclusion_steps: 40_000
  topology_repeats: 10
  tube_inclusion_k_r: [1, 4, 8]
  tube_inclusion_cr: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.5]
  vesicle_steps: 80_000
  vesicle_k_r: [6, 8]
  vesicle_cr: [0, 0.2, 0.4, 0.7, 1, 1.5, 2, 3]
  rod_steps: 240_000
  mild_rod_steps: 80_000
  rod_k_r: [1, 4, 12]
  rod_cr: {from: 0, to: 3.5, step: 0.5}
  rod_densities: [0.3]
  tube_radii: [8]
  rupture_particles: 9600
  rupture_repeats: 2
  weak_edge_repeats: 3
  rupture_timestep: 0.01
  settle_steps: 20_000
  after_ramp_steps: 40_000
  rupture_steps: 200_000
  rupture_eps: [3.5, 5, 7]
  positive_k_r: [6, 8]
  positive_densities: [0.6, 0.8]
  negative_k_r: [4, 6]
  negative_densities: [0.5, 0.8]
  ramp_steps: [0, 200_000]
  long_ramp_steps: 8_000_000
  property_steps: 1_000_000
  pixels: 500

# The paper gives neither its ladders nor the lengths of its runs.
paper:
  particles: 2400
  sampling: equilibrium
  ladder_repeats: 4
  tune_steps: 400_000
  inclusion_steps: 10_000_000
  topology_repeats: 10
  tube_inclusion_k_r: [4, 6, 7, 8]
  tube_inclusion_cr: {from: 0, to: 1.5, step: 0.02}
  vesicle_k_r: [6, 7, 8]
  vesicle_cr: {from: 0, to: 3, step: 0.025}
  rod_steps: 10_000_000
  rod_k_r: [1, 2, 4, 8, 12]
  rod_cr: {from: 0, to: 4, step: 0.05}
  rod_densities: [0.083, 0.125, 0.208, 0.25, 0.3]
  tube_radii: [7.5, 8.7, 11.3, 13.2]
  rupture_particles: 9600
  rupture_repeats: 10
  settle_steps: 1_000_000
  rupture_steps: 2_000_000
  rupture_eps: [3.5, 4, 5, 6, 7, 8]
  positive_k_r: [4, 5, 6, 7, 8]
  positive_densities: [0.6, 0.7, 0.8]
  negative_k_r: [4, 5, 6]
  negative_densities: [0.5, 0.6, 0.7, 0.8]
  ramp_steps: [0, 500_000, 1_000_000, 2_000_000, 4_000_000, 8_000_000]
  property_steps: 20_000_000
  pixels: 1200
