# Scales differ in sizes, grids and lengths only. plan.py describes each setting.
test:
  rate_error: 0.3
  rate_budget: 4000
  stiffnesses: [108.8]
  lj_depths: [-30, -26]
  lj_widths: [0.6]
  lifetime_budget: 1
  rebinding_budget: 1
  lifetime_limit: 20
  path_budget: 5000
  movie_time: 10
  diffusion_trials: 4
  tip_runs: 2
  tip_seconds: 4
  movie_frames: 2
  pixels: 24

demo:
  rate_error: 0.05
  rate_budget: 1_000_000
  stiffnesses: [27.2, 108.8]
  lj_depths: [-30, -22]
  lj_widths: [0.6, 0.8]
  lifetime_budget: 15_000_000
  lifetime_limit: 50_000
  path_budget: 3_000_000
  movie_time: 10_000
  diffusion_trials: 300
  tip_runs: 4
  tip_seconds: 60
  movie_frames: 10
  pixels: 160

overnight:
  rate_error: 0.02
  rate_budget: 35_000_000
  stiffnesses: [27.2, 38.5, 77, 108.8]
  lj_depths: [-30, -26, -22]
  lj_widths: [0.4, 0.6, 0.8]
  lifetime_budget: 2_500_000_000
  rebinding_budget: 8_000_000_000
  lifetime_limit: 1_000_000
  path_budget: 15_000_000
  movie_time: 200_000
  diffusion_trials: 2000
  tip_runs: 64
  tip_seconds: 60
  tip_variant: true
  movie_frames: 20
  pixels: 200

paper:
  rate_error: 0.01
  rate_budget: 2_000_000_000
  stiffnesses: [27.2, 38.5, 77, 108.8]
  lj_depths: [-30, -26, -22]
  lj_widths: [0.4, 0.6, 0.8]
  lifetime_budget: 10_000_000_000
  rebinding_budget: 100_000_000_000
  lifetime_limit: 1_000_000
  path_budget: 50_000_000
  movie_time: 1_000_000
  diffusion_trials: 10_000
  tip_runs: 64
  tip_seconds: 60
  tip_variant: true
  movie_frames: 120
  pixels: 600
