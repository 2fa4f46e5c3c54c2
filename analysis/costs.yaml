# What a run of each example costs; docs/pipeline.md states the model, and how well it does.
# Each entry is a sum of terms. A term is a number times the knobs that its key names, where
# `knob=value` and `knob>0` are 1 or 0, `/knob` divides, `one` is 1, and `particles` is that sum.
#   particles     in the trajectory, averaged over the run
#   microseconds  for one step on one core, averaged over the run
#   steps         where they are not the knob `steps`
#   bytes         of records, besides the trajectory and the log
#   solvent       particles of the SRD solvent
adsorption: # an average over the coverages, from which one run can differ several times
  particles: {nodes: 2.5, nodes*height*adaptor_concentration: 0.65}
  microseconds:
    nodes/protein_step: 1.5e-6
    nodes*click_rate: 1.4e-6
    nodes*height*adaptor_concentration*click_rate: 6.0e-7
    nodes*height*adaptor_concentration/protein_step: 6.0e-7
    nodes*height*clathrin_concentration/protein_step: 7.0e-7
    nodes*click_rate*clathrin_concentration>0: 2.2e-5
assembly:
  particles: {n: 13}
  microseconds: {n: 330}
budding:
  particles: {n: 13, vertices: 1}
  microseconds: {particles: 0.16, box*box*box*solvent=srd: 0.0038}
  solvent: {box*box*box*solvent=srd: 5}
cage:
  particles:
    {cage=mini-coat: 364, cage=barrel: 468, cage=tennis-ball: 468, cage=truncated-icosahedron: 780}
  microseconds: {particles: 0.147}
capture:
  steps: {budget: 1, return_budget: 8, path_budget: 1}
  microseconds: {one: 0.4}
coated-membrane:
  particles: {area*membrane=triangulated: 1.155, area*membrane=meshless: 0.806, coat: 13, free: 13}
  microseconds: {area: 0.18, coat: 5, free: 1.5}
coated-pit:
  particles:
    nodes: 1
    nodes*reservoir=True: 1.5
    triskelia*reservoir=False: 1
    adaptors*reservoir=False: 3
    cap_size*start=cap: 10
    cap_size*start=inverted: 10
  microseconds:
    nodes: 0.3
    nodes*reservoir=True: 1.2
    triskelia*reservoir=False: 28
    cap_size*start=cap: 62
    cap_size*start=inverted: 62
constriction:
  particles: {length*radius: 3.95, beads: 1}
  microseconds: {particles: 0.18}
design:
  particles: {cage=barrel: 468, cage=truncated-icosahedron: 780}
  microseconds: {particles: 32}
diffusion:
  steps: {trials: 58_000, spring_trials: 1900}
  microseconds: {one: 0.09}
  bytes: {trials: 14_700}
framed-sheet:
  particles: {n: 1}
  microseconds: {n: 0.142}
inclusion-vesicle:
  particles: {n: 1}
  microseconds: {n: 0.185, n*sampling=equilibrium: 0.065}
membrane-sheet:
  particles: {n: 1}
  microseconds: {n: 0.3}
membrane-strip:
  particles: {n: 1}
  microseconds: {n: 0.2}
mesh-sheet:
  particles: {n: 1}
  microseconds: {n: 0.18}
on-rate: # a rate that reaches its error sooner stops sooner
  steps: {budget: 1, off_budget: 1}
  microseconds: {one: 0.38}
poiseuille:
  particles: {n: 1}
  microseconds: {n: 0.142}
protein: # the default capsomer, of one bead
  particles: {n: 1}
  microseconds: {one: 2, particles: 0.2}
rod-tube:
  particles: {n: 1}
  microseconds: {n: 0.185, n*sampling=equilibrium: 0.065}
rupture:
  particles: {n: 1}
  microseconds: {n: 0.24}
scission:
  particles: {n: 1.33, coat: 13}
  microseconds: {particles: 0.22}
solution: # the reservoir's terms are from one run of 63 ms, and longer ones gather more
  particles: {triskelia: 1, adaptors: 3, box*box*box*clathrin_concentration: 4.5}
  microseconds: {triskelia: 60, box*box*box*clathrin_concentration: 270}
tether:
  particles: {n: 1}
  microseconds: {n: 0.38}
triskelion:
  particles: {one: 13}
  microseconds: {one: 3.5}
unbinding:
  steps: {budget: 1, radius_budget: 5, divisor_budget: 3, precise_budget: 1}
  microseconds: {one: 0.4}
vesicle:
  particles: {n: 1}
  microseconds: {n: 0.19}
wrapping:
  particles: {n: 1, radius*radius: 12.6}
  microseconds: {particles: 0.3}
