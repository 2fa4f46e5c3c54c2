findings:
  M2:
    not reproduced: >
      Of 397 cages, 190 are tennis balls, 90 barrels and 86 mini-coats. Which cage a run finds depends on its moves, and ours are not the paper's. In particular we make new clusters rare,
      and where several compete for the molecules, the smallest cage may gain. So the miss may be due to the moves rather than the model.
      None of the 18 cages from 60 triskelia is the truncated icosahedron, as in the paper, but 63 are needed to confirm that.
  M6:
    undecided: >
      The small runs agree with the paper: 11 of 12 bud at ε_mt = 2. At ε_mt = 1, four of six bud up to 4√3, and none of four at 8√3. But there are two runs of each set, and none has the paper's size or solvent.
      It takes five runs of the paper's size for each set, which is about 45 core-hours: `--scale paper --set trend_grid=essential`.
  M7:
    undecided: >
      The one run of the paper's size has gaps. The smaller runs have more pentagons than hexagons, and some heptagons, but they do not count. No bud has two heads; the nearest has coats of 25 and 13.
      It takes the runs of M6.
fig04:
  - not reproduced: [forms most often]
    text: The tennis ball leads at every stiffness, and at both values of `pairing`. The mini-coat comes near it only at κ = 1600 and 3200.
  - not reproduced: [Unnamed cages]
    text: Twenty-six of our 397 cages are unnamed and have 34 or 36 triskelia, with only pentagons and hexagons. The paper reports what its own runs formed, and ours have other moves.
fig09:
  - undecided: [changes by up to]
    text: Both are about half of the paper's largest, in one run. The frame is calibrated to a tension of about 0.01 kT/σ², so that is not the cause.
fig12:
  - undecided: [All searches agree]
    text: A patch costs nothing within its flat window, so only a long thermal average fixes it. The `paper` scale's searches are 33 times as long.
fig14:
  - not reproduced: [Shifts of the frame]
    text: >
      The share depends on E_frame, which the paper does not give. In the CSV it reaches the paper's range at 2.3 kT, where the sheet is
      under a compression of about 0.08 kT/σ². So the paper's E_frame may have been larger than ours, which is calibrated on the tension.
  - not reproduced: [Border moves]
    text: >
      The paper gives no rule for proposals. We pick any vertex, and only the border's 151 and as many beside them, of 1156,
      can move. Counted among those, the share is 0.07, against the paper's 0.05 to 0.07. The moves pass a
      test against exact enumeration.
viscosity:
  - not reproduced: [viscosity]
    text: >
      The profile is Poiseuille's, two forces give the same value, and flips are accepted about as often as in the paper. With
      a vertex mass of 1, not 5, the viscosity is 35.2 ± 0.7, so the paper may have
      [measured it so](../../validation/triangulated.md#matthews).
