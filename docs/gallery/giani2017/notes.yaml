findings:
  G1:
    undecided: >
      All twelve points are within 0.02 of the paper's curves. One of them, with the wall, has too large an error to be surely within our 0.04. About twice the
      `adsorption_steps` should decide it.
  G2:
    undecided: >
      Clathrin doubles the coverage, as the theory has it, and every point is within 0.011 of that theory. The slowest runs have too large an error to be
      surely within our 0.04. About twice the `adsorption_steps` should decide it.
  G3:
    undecided: >
      No ring closes in 30 ms. It takes a grid that crosses both borders, with six or more points on each side and some just inside each border, at the paper's rates for 1 s.
  G4:
    undecided: >
      Our coats end with 8 to 12 triskelia. It takes runs of the paper's system: one that grows a pit, and four or more for the depth.
  G5:
    undecided: >
      No cage closed, and the largest coats formed no pentagon. It takes several closed cages, in runs with a reservoir, and ten runs that close a ring on the membrane.
  G6:
    undecided: >
      The membrane did not come off at k_κ = 60. It takes a curved seed on about 20 tethers, which no scale has yet; ten such patches on each side of 30 (`cap_repeats`) for 1 s; and runs from free
      triskelia on a stiff membrane (`stiff_repeats`).
  G7:
    undecided: Both orientations are as in the paper, but in crowded runs. It takes four or more runs of each variant in the paper's system.
  G8:
    undecided: One upside-down coat in the paper's system would show it, and 23 runs without one would refute it.
fig02:
  - undecided: [assemble into a closed cage, about 60]
    text: Two shells, of 46 and 44, have shared out the 90 triskelia by 60 ms, and starve. The `paper` scale feeds its shells from a reservoir.
fig04:
  - not reproduced: [Tensionless area]
    text: >
      It takes no simulation to see the gap: 1188 nodes with tethers at the printed 0.5 σ cover 257 σ², and at 224.4 the sheet is
      buckled. The virial and the barostat find the same area. The paper's would fit about 1025 nodes, or tethers of 0.465 σ.
  - undecided: [buckles]
    text: The buckled sheet's stress changes too slowly for an error.
fig05:
  - not reproduced: [at k_κ = 10]
    text: >
      Our three kinds of bending are [all softer than their modulus](../extensions/README.md#rigidity) by 1.1 to 1.3 kT, and a Helfrich sheet of 10
      gives 8.6 too. The paper has no errors, and is 1 above its input at 10 but 2 below at 20.
fig08:
  - not reproduced: [hold clathrin]
    text: >
      This is arithmetic. Half of the sites are taken where Δμ⁰ is the logarithm of the molar concentration, and the
      paper's 338 nM of clathrin give −14.9. Its 3.38 µM of AP2 give −12.6, which its text may have used for both.
fig10:
  - undecided: [Rings close from, A patch is lost]
    text: >
      In 30 ms no ring closes, and the patch at the weakest point only shrinks from 10 to 8. Where one of the two clicks is weak, the patch grows to 16,
      so longer runs may find coats beyond the paper's region.
fig11:
  - undecided: [at weak clicks]
    text: >
      The rings closed in a cluster of 19 that made no pit. The likely cause is crowding, in which weak clicks still join triskelia. It is not the membrane or the
      legs alone. No ring closed and no cluster passed 5 in three such runs with `eps_ca=0`, nor in three of bare triskelia at this density.
  - undecided: [The first ring]
    text: This counts the rings of the largest coat. Another cluster had a pentagon for a single frame, before any hexagon in its run.
  - undecided: [comes off]
    text: >
      The stiff membrane is less curved, 0.11/σ against 0.25/σ at k_κ = 10, but keeps its tethers. Our seed has over three times the paper's, which
      may be why.
fig13:
  - undecided: [upside-down coats occur]
    text: >
      At the end of these runs 3 of 11 coats were upside down with the long linker, and 1 of 10 with the wild type. The paper gives no share.
      The linker does stretch, to a mean of 0.7 σ, but ends at `l01` = 0.9 σ, and a toe stands 1.07 σ off the hub's plane. So an upside-down coat
      is barely in reach. We keep 0.9, which gives the paper's tripled length.
