fig02:
  - undecided: [assemble into a closed cage, about 60]
    text: >
      Two shells, of 46 and 44, have shared out the 90 triskelia by 60 ms, and starve. A cage needs a run in which one shell gets most of them.
      Ten runs of the `solution` example with other seeds take about 3 hours. The `paper` scale waits 1.2 s for one shell to feed on the other, in 2 hours.
fig04:
  - not reproduced: [Tensionless area]
    text: >
      It takes no simulation to see the gap: 1188 nodes with tethers at the printed 0.5 σ cover 257 σ², and at 224.4 the sheet is
      buckled. The virial and the barostat find the same area. The paper's would fit about 1025 nodes, or tethers of 0.465 σ.
  - undecided: [Slope at zero, Elastic modulus]
    text: >
      Both lie near the upper edge of the tolerance. The slope needs 100 times the `stretch_steps`, or 6 hours. The modulus
      needs more, and is the same measurement.
  - undecided: [buckles]
    text: The buckled sheet's stress changes too slowly for an error. Twenty times the `stretch_steps` take 1.2 hours.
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
  - undecided: [Rings close from, No ring closes, A tethered patch, A patch is lost]
    text: >
      In 30 ms no ring closes, and the patch at the weakest point only shrinks from 10 to 8. Where one of the two clicks is weak, the patch grows to 16,
      so longer runs may find coats beyond the paper's region. Ten times the `phase_steps` take at least 5 hours, and can confirm the
      claims. To refute them takes the `paper` scale, with a second at each point, or some 200 hours.
fig11:
  - not reproduced: [None closes]
    text: >
      All 8 closed in one of the three runs, in a cluster of 19 that made no pit. The likely cause is crowding: the box has 38 times
      the clathrin and 7 times the AP2 of the paper's reservoirs, so weak clicks still join triskelia. It is not the membrane or the
      legs alone. No ring closed and no cluster passed 5 in three such runs with `eps_ca=0`, nor in three of bare triskelia at this density.
  - undecided: [The first ring, About seven]
    text: >
      Only two of the three runs closed a ring, and the one pentagon lasted for a single frame. The three runs of the `paper` scale, a second
      each, take about 9 hours.
  - undecided: [stiffer than]
    text: >
      The curvatures differ, but the depths have not settled in 20 ms. The `paper` scale gives each patch a second, in 3 hours.
fig13:
  - not reproduced: ["upside down: long linker"]
    text: >
      Such coats occur, but are the minority: 3 of 11 at the end of the runs, and 1 of 10 with the wild type. The paper gives no share.
      The linker does stretch, to a mean of 0.7 σ, but ends at `l01` = 0.9 σ, and a toe stands 1.07 σ off the hub's plane. So an upside-down coat
      is barely in reach. In one trial with `l01=2.7` the largest of three coats was upside down. We keep 0.9, which gives the paper's tripled length.
  - undecided: ["than with: long linker"]
    text: If the difference is as small as it looks, it takes 50 times the `pit_repeats`, or some 30 hours.
