findings:
  N3:
    undecided: >
      The onsets lie in the paper's order, but Fig. 6 has one run from each start, which decides nothing. It takes eight `ladder_repeats`, and curvatures beyond CR = 3.5,
      at which rods of k_r = 4 have only begun to gather along the tube.
  N4:
    undecided: >
      Stripes, the elliptic tube and the ring are reproduced, from both starts. Inclusions of k_r = 4 look mixed and the vesicle of k_r = 8 looks oblate, but eight short runs
      leave errors too wide to decide either. It takes longer runs, with `inclusion_steps` and `vesicle_steps`.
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
  - not reproduced: [saturates near]
    text: >
      Our most fragile vesicles keep about 16 handles, which is also above the paper's limit of about 13. The genus is steady from 0.5 τ on.
      The curvature [is our reading](../../models/meshless.md#the-curvature-of-figs-7-to-9), in Figs. 8 and 9 too, and a somewhat lower one might fit.
  - undecided: [The genus at]
    text: All four means are within 0.4 of the paper's samples. It takes about twice the `rupture_repeats` to put them surely within 2.
fig08:
  - undecided: [The genus at]
    text: >
      Panel (b) is a single run, which tore and turned inside out. Four further runs of that point, which are not in the table, stayed whole, as the paper's does.
      Sparse vesicles divide, but keep more handles than the paper's sample. Two runs broke a rod just after the quench, and were run again with other rounding:
      one alone on the card, and one on a processor. The runs of Figs. 7 to 9 did not brake the rods after the quench, as the deck does.
fig09:
  - not reproduced: [still reach high genus]
    text: >
      All five vesicles tear and turn inside out, as in the paper, but end with three or four handles. The paper gives no number for "high", and our threshold is 5.
properties:
  - undecided: [Radius of the tube, Edge tension]
    text: This table records no degrees of freedom, so each error gets the fewest that it can have.
  - undecided: [Bending rigidity]
    text: Both lie on the edge of our 5% tolerance, [perhaps because the paper fits otherwise](../../validation/meshless.md#the-bare-membrane).
