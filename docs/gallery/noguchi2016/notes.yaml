fig01:
  - undecided: [two stripes, stay mixed, stripes are gone, a ring, ring has dissolved]
    text: >
      After 1 τ the two starts still differ. Domains form at once, but merge and dissolve over several τ. Ten times the
      `inclusion_steps` take 4 hours. Only the `paper` scale, at 1200, has swaps that work.
  - undecided: [force is straighter]
    text: The same 4 hours would bring the error to a third of the present difference.
fig02:
  - undecided: [is oblate, stays spherical, flat faces, are uniform]
    text: >
      Prepared caps flatten the vesicle, at both stiffnesses, and mixed inclusions have formed only small domains. Twenty times the
      `inclusion_steps`, 6 hours, may bring the starts together; the `paper` scale takes 1300.
  - undecided: [divides]
    text: Only a division decides it. The `paper` scale gives this one run 50 τ, in 1.3 hours.
fig03:
  - undecided: [line the edges, also gather]
    text: >
      The starts differ after 2 τ: prepared stripes and gatherings last, and mixed rods are on their way. Ten times the `rod_steps`
      take 6 hours.
fig04:
  - undecided: [nearly flat, κ₁ grows]
    text: >
      The first holds for one stiffness and lacks statistics for the other. Ten times the `rod_steps`, 11 hours, would decide
      both claims.
fig05:
  - undecided: [do not assemble, before they do along it, Both steps]
    text: >
      Prepared stripes have not dissolved in 2 τ, and no run gathered along the axis. The 11 hours of Fig. 4 would decide the
      first claim. The onsets need the ladders of the `paper` scale, at 1600 hours.
fig06:
  - undecided: [Both onsets, The azimuthal onset, no axial assembly]
    text: >
      Each scan passes through k_r = 4 at the default density and radius, where the mixed start shows no onset in 2 τ. No run gathers along the axis. To decide
      these takes the `paper` scale, at 4400 hours. The points of (a), which (b) and (c) share at k_r = 4, were read from the table of Fig. 5, whose runs they are.
fig07:
  - undecided: [The genus of one run, saturates near]
    text: >
      These runs end after 0.6 τ, with edges still open. Our most fragile vesicle has kept 15 or 16 handles since 0.35 τ, so expect the
      saturation at 10 to fail. With `rupture_steps=2_000_000` a miss counts, at 1.3 hours a run. The curvature
      [is our reading](../../models/meshless.md#the-curvature-of-figs-7-to-9), in Figs. 8 and 9 too.
  - undecided: [falls with the edge]
    text: At the highest edge tension the two runs gave 10 and 1. The paper's ten repeats take 2.6 hours more.
  - undecided: ["rods' k_r"]
    text: It needs a second stiffness. `positive_k_r=[6,8]` takes 0.3 hours more.
  - undecided: [A quench ruptures]
    text: >
      This picture has `course_settling=1`, and 0.02 τ before the quench its vesicle has 4 pores. At the scale's 10, which adds
      0.1 hours, they close first, and the genus still reaches 17. So they do not cause the high genus.
fig08:
  - undecided: [The genus of one run, can divide]
    text: >
      Both vesicles are torn and still changing, and (b) may yet turn inside out. With `rupture_steps=2_000_000` each takes 1.3 hours.
  - undecided: [density]
    text: It needs a second density. `negative_densities=[0.5,0.8]` takes 0.3 hours more.
  - undecided: [A quench ruptures]
    text: >
      This picture has `course_settling=1`, and 0.02 τ before the quench its vesicle has 3 pores. The scale's 10 adds 0.1 hours,
      and closes those of Fig. 7.
fig09:
  - undecided: [A slower ramp]
    text: The genus is 17 after a quench and 13.5 after a ramp of 0.5 τ, from two runs each. The paper's ten repeats take 2 hours more for this sign.
  - undecided: [Ramped over]
    text: >
      A ramp of 0.5 τ still tears every vesicle. `ramp_steps=[0,8_000_000]` has the paper's 40 τ, and takes 22 hours for two repeats of
      both signs.
properties:
  - undecided: [Radius of the tube]
    text: Twice the `property_steps` would decide it, in half an hour.
  - undecided: [Bending rigidity]
    text: >
      Both lie on the edge of our 5% tolerance, [perhaps because the paper fits otherwise](../../models/meshless.md#the-bare-membrane).
      A hundred times the `property_steps`, 25 hours, might tell the side.
