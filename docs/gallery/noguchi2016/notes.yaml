findings:
  N3:
    undecided: >
      The onsets lie in the paper's order, but Fig. 6 has one run from each start, which decides nothing. It takes eight `ladder_repeats`, and curvatures beyond CR = 3.5,
      at which rods of k_r = 4 have only begun to gather along the tube.
  N4:
    undecided: >
      Stripes, the elliptic tube and the ring are reproduced, from both starts. Inclusions of k_r = 4 look mixed and the vesicle of k_r = 8 looks oblate, but eight short runs
      leave errors too wide to decide either. It takes longer runs, with `inclusion_steps` and `vesicle_steps`.
  N5:
    undecided: >
      The genus is high, falls with the edge tension, and grows with the rods' stiffness and density, all as in the paper. That does not count yet, since the less fragile
      vesicles still gain handles after 1 τ, and about half end with an open edge. It takes `rupture_steps` of 5 τ.
  N6:
    undecided: >
      Quenches tear the vesicle, and the one ramp of 40 τ leaves it whole, as in the paper. One run decides nothing; it takes six such ramps and six quenches.
  N7:
    undecided: >
      Densely covered vesicles that tear turn inside out, with a genus of 9 to 18. Three runs a point are too few, and some are still changing after 1 τ. It takes six, with `rupture_steps` of 5 τ.
  N8:
    undecided: >
      No sparse vesicle has divided after 1 τ, but those at the weakest edge are still tearing. It takes 20 or more torn vesicles over 5 τ, of which clearly more or clearly fewer than 30% divide.
fig01:
  - undecided: [ring has dissolved]
    text: At CR = 1.5 both starts leave a loose ring, with n_qz = 0.22 where our threshold is 0.15.
fig05:
  - undecided: [do not assemble]
    text: In the shorter runs, where k_r or CR is 1 or less, the prepared stripes have not quite dissolved.
fig06:
  - undecided: [The onset of, no axial assembly]
    text: With two runs a point, no curvature is surely on either side of an onset. The narrower tube was run up to CR = 3.
fig07:
  - undecided: [The genus at, saturates near]
    text: >
      Our most fragile vesicles keep 18 or 19 handles from 0.3 τ on, so expect the saturation at 10 to fail. Walls that touch can add a handle or two to a frame.
      The curvature [is our reading](../../models/meshless.md#the-curvature-of-figs-7-to-9), in Figs. 8 and 9 too.
fig08:
  - undecided: [often divides, The genus at]
    text: >
      Only the three sparse vesicles at the weakest edge have open edges, and are surely torn. In the others, and in (b) and (c), tubes grow inward, and their few handles may be
      places where those tubes touch. So the count of eight torn vesicles, and every genus below about 5, are upper bounds.
fig09:
  - undecided: [no vesicle ruptures, A slower ramp]
    text: >
      The slowly bent vesicle becomes a branched tube with no loop and no open edge. Its plotted genus of 1.5 comes from walls that touch in the last frame: over its last frames the
      Euler number flickers between −1 and 2. So a vesicle counts as whole if any of its last four frames is, a rule that we made after seeing this run.
properties:
  - undecided: [Radius of the tube, Edge tension]
    text: This table records no degrees of freedom, so each error gets the fewest that it can have.
  - undecided: [Bending rigidity]
    text: Both lie on the edge of our 5% tolerance, [perhaps because the paper fits otherwise](../../models/meshless.md#the-bare-membrane).
