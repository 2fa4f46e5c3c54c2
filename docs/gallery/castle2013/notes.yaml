findings:
  C5:
    undecided: >
      The losses of contact and the 215 exponential lifetimes are as in the paper. The chance of rebinding from 11 nm is 0.994 ± 0.007%, which is
      too near 1% to say on which side it lies. That agrees with the paper, which chose 11 nm as the distance at about which its own chance falls below 1%.
      Deciding the side takes at least ten times the `rebinding_budget`.
figS1:
  - not reproduced: [variance grows]
    undecided: [mean decays]
    text: >
      Rejected Metropolis steps hold the particle back, so at the paper's 4.6 ps it relaxes about 11% too slowly. From
      0.2 nm the variance is 19% short after 10 ps, and the mean is 15% too high at 0.3 ns and 31% at 0.5 ns. The final variance is right.
figS2:
  - not reproduced: [arrival touches]
    text: >
      The supplement does not say which site its 0.025 is for. A lagging one gives 0.017 for diffusive arrivals, and 0.023 for starts
      anywhere at 10 nm.
figS3:
  - not reproduced: [Losses of all contacts]
    text: >
      This counts steps rather than physics: panel D has 4.7, 9.6 and 18.5 ± 0.5 at λ = 5, 10 and 20. At 20 our
      shortest step is 1.2 ps, and the paper says only that its own exceeds 1 ps. Plain runs (panel A) show the same shortfall as splitting.
tableS1:
  - not reproduced: [with half a neighbour]
    text: >
      These follow the lateral wells, whose shape we guessed. With wells of 0.75 and 1 nm for our 0.5, ΔG⁰ is
      −10.2 and −10.6, and ΔG_B stays as it is. We did not refit them. The integral is not at fault: k_on / k_off gives −9.4.
  - undecided: [k_off with half a neighbour]
    text: It lies two errors beyond the tolerance of 640, and is the same miss as that of ΔG⁰.
tableS2:
  - not reproduced: [k_on with, ΔG_S with]
    text: >
      The cause is not found. It is not our fast method: with one neighbour, the paper's plain one gives 0.43 ± 0.06. The
      lateral zones are our guess, but no spacing of them that we tried gives both rates: with
      `lateral_spread` from 0.5 to 2 the first falls from 0.9 to 0.2, and the second from 0.08 to 0.04. Their
      ratio stays near 4 or above, against the paper's 1.5. It is 6 in the variant with no subunit below the site, which meets the second rate and misses the first by more. The entropy costs are computed from these rates.
  - undecided: [ΔG_B with two]
    text: >
      The lateral well was fitted to both entries of ΔG_B at once, and cannot meet both. This one is 1.1 kT too deep, which is about three
      errors beyond the tolerance.
tips:
  - not reproduced: ["with both penalties, it is as fast"]
    text: >
      The supplement speaks only of on-rate penalties and does not say what they do to loss, so C6 is judged with penalties on addition only.
      The variant obeys detailed balance, and grows faster. We chose between the two rules when the results of both were known.
