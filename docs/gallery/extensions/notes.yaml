rigidity:
  - not reproduced: ["κ = 10, tension 0"]
    text: Undulations soften every sheet by 1 to 2 kT, which at κ = 10 is more than the tolerance.
scission:
  - not reproduced: [coat of 48 takes]
    text: >
      The coated neck breaks after about 4 kT, and sooner if it has been narrow before. But its curve is still falling at the widest window, so a neck that has had longer to widen may need more.
  - undecided: [Both starts]
    text: The curves agree to 3 kT, but errors from five blocks are too uncertain for the test. It takes about three times the `scission_steps`.
pit:
  - undecided: [reaches a neck]
    text: >
      The seed stays at 23 triskelia and closes to about 55°. Later a cage of 76 forms at the membrane, which wraps it from outside. Upright pits grow mostly by hexagons, and so stay shallow.
tether:
  - undecided: [The force over, The radius over]
    text: Each is the mean of two starts, whose scatter has a single degree of freedom. In longer runs the error of κ prevails, which has more.
  - undecided: [rods of curvature, Rods of curvature]
    text: Rods diffuse too slowly to forget their start. The `paper` scale runs 22 times as long, with four repeats.
