findings:
  G3:
    undecided: >
      No ring closes in 30 ms. It takes a grid that crosses both borders, with six or more points on each side and some just inside each border, at the paper's rates for 1 s.
  G4:
    undecided: >
      Pits of up to 49 triskelia grow, and bend the membrane inward. But the test follows the largest coat of each run, and in 3 of 12 that is upside down or an empty cage.
      It takes about five times the `pit_repeats`, or runs of the paper's kinetics.
  G5:
    undecided: >
      Cages of 58 and 64 close in bulk, which are too few for their mean size; it takes about three times the `solution_repeats`. The order of the rings takes runs of the
      paper's kinetics, since the sampler's order is not that of time.
  G6:
    undecided: >
      At k_κ = 60 the membrane does not come off, and coats grow to about 15. It takes a curved seed on about 20 tethers, which no scale has yet; ten such patches on each side of 30 (`cap_repeats`);
      and runs of the paper's kinetics on a stiff membrane.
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
  - undecided: [bends the membrane inward, The first ring, About seven]
    text: >
      In nine runs the largest coat is upright, has 19 to 49 triskelia, and ends with hexagons alone. In the other three it has its hubs towards the membrane, which bulges round it, and two
      of these are closed cages of 72. They hold all the pentagons of the largest coats. Coats grow on both faces, since the reservoirs fill the whole box.
  - undecided: [comes off]
    text: The stiff membrane is less curved, but keeps its tethers. Our seed has over three times the paper's, which may be why.
