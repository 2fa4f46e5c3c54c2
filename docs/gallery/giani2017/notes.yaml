findings:
  G3:
    undecided: >
      The grid is of the sampler, whose steps are no time, so it cannot be set beside the paper's 1 s. Its rings also close just outside the paper's region, at 4 of 19 points.
      It takes the same grid at the paper's rates, which is 70 core-minutes for each run.
  G4:
    undecided: >
      In the sampler, pits of up to 49 triskelia grow and bend the membrane inward. But the test follows the largest coat of each run, and in 3 of 12 that is upside down or an empty cage.
      Our one run with the paper's numbers and rates grows no pit in 1 s; nine more like it would refute that claim.
  G5:
    undecided: >
      Seven cages of 52 to 80 close in bulk, and their mean size needs about twice as many. The order of the rings takes runs of the
      paper's kinetics, since the sampler's order is not that of time.
  G6:
    undecided: >
      In the sampler, the seed keeps its tethers on a membrane of k_κ = 60, which stays flat, and coats from solution reach 15 to 25. Both differ from the paper, but count only in runs of its kinetics.
fig02:
  - undecided: [AP2 with an active, Such a shell]
    text: Shells form in four of ten runs, and none of them closes. It takes about twice the `driven_repeats`.
fig04:
  - not reproduced: [Tensionless area]
    text: >
      It takes no simulation to see the gap: 1188 nodes with tethers at the printed 0.5 σ cover 257 σ², and at 224.4 the sheet is
      buckled. The virial and the barostat find the same area. The paper's would fit about 1025 nodes, or tethers of 0.465 σ.
  - undecided: [Slope at zero, Elastic modulus]
    text: Both are about 15% above the paper's, which longer runs would make a miss.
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
  - undecided: [Rings close from, No ring closes at weaker]
    text: >
      Rings close along the line ε_Am + ε_CA ≈ 16 to 22, and not in a corner. At the strongest clicks the membrane fills with tethered triskelia, which jam in small clusters.
  - undecided: [A patch is lost]
    text: The seed lasts at all but the three weakest points. Twice the largest coat ends with 80 triskelia, which the paper does not report.
fig11:
  - undecided: [With the paper's numbers]
    text: >
      All triskelia are on the membrane after 0.1 s, where they creep, and the largest cluster has 10 at most.
      The sampler grows a coat of 24 from the same start, so the coat is stable but slow to form. It is also free of the Euler step's bias, which weakens the paper's bonds by a twentieth.
  - undecided: [bends the membrane inward, The first ring, About seven]
    text: >
      In nine runs the largest coat is upright, has 19 to 49 triskelia, and ends with hexagons alone. In the other three it has its hubs towards the membrane, which bulges round it, and two
      of these are closed cages of 72. They hold all the pentagons of the largest coats. Coats grow on both faces, since the reservoirs fill the whole box.
  - undecided: [comes off]
    text: The stiff membrane stays flat, but the seed keeps more than half of its number of tethers.
