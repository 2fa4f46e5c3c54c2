rigidity:
  - undecided: [Helfrich spectrum]
    text: Expect the two at κ = 10 to fail in longer runs, since undulations soften every sheet by about 1.25 kT.
matching:
  - undecided: [has its set]
    text: This table records no degrees of freedom, so each error gets the fewest that it can have.
scission:
  - undecided: [A deep coat, Rods at the neck]
    text: A difference of 0.1 in the share needs about 100 runs on each side.
tether:
  - undecided: [Pulled and prepared, Langmuir, not sorted]
    text: This table records no degrees of freedom, so each error gets the fewest that it can have.
  - undecided: [The force over, The radius over]
    text: Each is the mean of two starts, whose scatter has a single degree of freedom. In longer runs the error of κ prevails, which has more.
  - undecided: [rods of curvature, Rods of curvature]
    text: Rods diffuse too slowly to forget their start. The `paper` scale runs 22 times as long, with four repeats.
