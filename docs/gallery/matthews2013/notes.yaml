findings:
  M1:
    undecided: None of our 27 runs and ladders closed a barrel or a 32-cage. One of each would show it, and 63 runs of the `paper` scale that lack either would refute it.
  M2:
    undecided: Tennis balls lead by 5 to 2. It takes about 100 runs of the `paper` scale that close a cage, and 63 runs with `n=60` under `growth`.
  M3:
    undecided: >
      The 60-cage is highest at all 24 points, but this table does not say which errors come from the scatter of its two runs, so all are taken to.
      The barrel's lead over the small flexible cages is 0.03 ε_tt a triskelion or less, and needs about ten times the `cage_steps`.
  M4:
    undecided: The trend is as in the paper, in ladders of 8 replicas. It takes the paper's 24.
  M6:
    undecided: >
      Single, small runs give no errors, and none at ε_mt = 1 budded. It takes five runs of the paper's size for each set:
      `--scale paper --set trend_grid=essential`.
  M7:
    undecided: >
      The one run of the paper's size has two gaps and two heptagons, which its table does not record. The smaller runs have more pentagons than hexagons, but no
      heptagon and no second head. It takes the runs of M6.
fig03:
  - undecided: [At the lowest]
    text: In our box the stiffer triskelia have assembled at the lowest ε_tt, and no barrel comes apart there.
fig04:
  - undecided: [A barrel]
    text: This table does not say which run closed each cage, so each is counted as a run of its own.
fig09:
  - undecided: [changes by up to]
    text: Both are half of the paper's, in one run. A tension that our E_frame leaves in the membrane may be the cause.
fig12:
  - undecided: [All searches agree]
    text: A patch costs nothing within its flat window, so only a long thermal average fixes it. The `paper` scale's searches are 33 times as long.
fig14:
  - not reproduced: [Shifts of the frame]
    text: >
      The share depends on E_frame, which the paper does not give. In the CSV it rises from 0.2 at 0.7 kT to 0.33 at
      2.7 and 0.37 at 3.5, within the paper's range. Our 1.5 was calibrated on the area, not on this.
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
