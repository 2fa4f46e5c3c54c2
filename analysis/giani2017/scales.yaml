# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
test:
  nodes: 100
  sheet_steps: 1000
  stretch_steps: 1000
  strains: [0, 0.02]
  dome_steps: 1000
  pixels: 40
  solution_triskelia: 16
  solution_steps: 60
  driven_steps: 10
  transport_samples: 100
  adsorption_nodes: 72
  adsorption_steps: 10
  enrichment: 30
  adsorption_rates: {protein_step: 1.0e-7, click_rate: 1.0e+7, exchange_rate: 1.0e+7}
  isotherm_strengths: [10]
  cut_strengths: [10]
  pit_rates: {click_rate: 1.0e+7, reshuffle_rate: 1.0e+6, jump_rate: 1.0e+6}
  pit_height: 12
  pit_nodes: 240
  pit_triskelia: 4
  pit_adaptors: 8
  pit_interior: true
  pit_steps: 10
  mutant_steps: 10
  pit_repeats: 1
  kinetic_steps: 10
  cap_nodes: 360
  cap_size: 6
  cap_adaptors: 4
  cap_steps: 10
  cap_rigidities: [10]
  phase_nodes: 360
  phase_cap_size: 6
  phase_strengths: [10]
  phase_steps: 10

demo:
  nodes: 400
  sheet_steps: 60_000
  stretch_steps: 30_000
  strains: [-0.04, -0.02, 0, 0.01, 0.02, 0.04]
  dome_steps: 60_000
  pixels: 300
  solution_triskelia: 90
  solution_steps: 6000
  transport_samples: 2000
  adsorption_nodes: 72
  adsorption_steps: 1000
  enrichment: 30
  adsorption_rates: {protein_step: 1.0e-7, click_rate: 1.0e+7, exchange_rate: 1.0e+7}
  isotherm_strengths: [9, 10, 12]
  cut_strengths: [8, 10]
  pit_rates: {click_rate: 1.0e+7, reshuffle_rate: 1.0e+6, jump_rate: 1.0e+6}
  pit_height: 12
  pit_nodes: 240
  pit_triskelia: 24
  pit_adaptors: 42
  pit_interior: true
  pit_steps: 15_000
  mutant_steps: 5000
  pit_repeats: 1
  cap_nodes: 360
  cap_size: 6
  cap_adaptors: 10
  cap_steps: 5000
  cap_rigidities: [10]
  phase_nodes: 360
  phase_cap_size: 6
  phase_strengths: [10]
  phase_steps: 2500

overnight:
  nodes: 1188
  sheet_steps: 600_000
  stretch_steps: 100_000
  strains: [-0.128, -0.04, -0.02, -0.01, 0, 0.01, 0.02, 0.03, 0.04]
  dome_steps: 300_000
  pixels: 600
  # Without a reservoir, two shells share out the triskelia and neither can close.
  solution_triskelia: 20
  solution_knobs: {box: 10, clathrin_concentration: 0.02, exchange_rate: 1.0e+6}
  solution_steps: 66_000
  solution_repeats: 18
  driven_steps: 8000
  driven_repeats: 10
  transport_samples: 20_000
  adsorption_nodes: 120
  adsorption_steps: 10_000
  enrichment: 30
  adsorption_rates: {protein_step: 1.0e-7, click_rate: 1.0e+7, exchange_rate: 1.0e+7}
  isotherm_strengths: [7, 9, 10, 11, 12, 14]
  cut_strengths: [6, 8, 10, 12, 14]
  pit_rates: {click_rate: 1.0e+7, reshuffle_rate: 1.0e+6, jump_rate: 1.0e+6}
  pit_sampling: equilibrium
  # Calibrated: the weakest whole eps_ca at which a coat nucleated in a trial of half a minute. At
  # stronger clicks, reservoirs crowd the membrane with many small clusters. The long linker takes the
  # wild type's, and the adaptor without β1 takes the paper's system of Fig. 11.
  variant_knobs:
    wild type: {reservoir: true, adsorbed: false, eps_am: 9, eps_ca: 6}
    no β2: {reservoir: true, adsorbed: false, eps_am: 9, eps_ca: 8, steps: 60_000}
    long linker: {reservoir: true, adsorbed: false, eps_am: 9, eps_ca: 6, steps: 4000}
    no β1: {adsorbed: false, nodes: 1188, height: 20, steps: 10_000}
  pit_height: 12
  pit_nodes: 700
  pit_triskelia: 60
  pit_adaptors: 100
  pit_interior: false
  pit_steps: 120_000
  mutant_steps: 25_000
  pit_repeats: 12
  kinetic_steps: 5_000_000
  stiff_repeats: 3
  patch: seed
  cap_nodes: 700
  cap_size: 24
  cap_adaptors: 40
  cap_steps: 20_000
  cap_rigidities: [10, 30, 60]
  cap_repeats: 5
  phase_nodes: 500
  phase_sampling: equilibrium
  phase_cap_size: 24
  phase_strengths: [4, 6, 8, 10, 12]
  phase_steps: 30_000

# -0.145 to -0.105 are the paper's areas, 220 to 230. It does not give the lengths of its sheets' runs.
paper:
  nodes: 1188
  sheet_steps: 10_000_000
  stretch_steps: 2_000_000
  strains: {from: -0.145, to: 0.045, step: 0.005}
  dome_steps: 2_000_000
  pixels: 1200
  solution_triskelia: 20
  solution_knobs: {box: 11, clathrin_concentration: 0.02}
  solution_steps: 1_200_000
  solution_repeats: 40
  driven_steps: 50_000
  driven_repeats: 20
  transport_samples: 200_000
  adsorption_nodes: 2064
  adsorption_steps: 500_000
  enrichment: 1
  adsorption_rates: {protein_step: 1.0e-8, click_rate: 1.0e+6, exchange_rate: 1.0e+5}
  isotherm_strengths: {from: 6, to: 14, step: 1}
  cut_strengths: {from: 6, to: 14, step: 1}
  pit_rates: {}
  pit_height: 20
  pit_nodes: 1188
  pit_triskelia: 60
  pit_adaptors: 100
  pit_interior: false
  pit_steps: 5_000_000
  kinetic_steps: 5_000_000
  mutant_steps: 5_000_000
  pit_repeats: 12
  stiff_repeats: 10
  linker_repeats: 23
  patch: seed
  cap_nodes: 1188
  cap_size: 24
  cap_adaptors: 100
  cap_steps: 5_000_000
  cap_rigidities: [10, 20, 30, 40, 60]
  cap_repeats: 6
  phase_nodes: 1188
  phase_cap_size: 24
  phase_strengths: {from: 4, to: 14, step: 2}
  phase_steps: 5_000_000
  border_repeats: 4
