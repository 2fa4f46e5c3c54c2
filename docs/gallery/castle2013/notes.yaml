figS2:
  - not reproduced: [first contact]
    text: >
      The supplement does not say which site its 0.025 is for. A lagging one gives 0.024 ± 0.001. Our
      method also counts later returns, which adds about 2% and cannot close the gap.
figS3:
  - not reproduced: [Losses of all contacts]
    text: >
      This counts steps rather than physics: panel D has 4.8, 9.9 and 18 ± 5 at λ = 5, 10 and 20. At 20 our
      shortest step is 1.2 ps, and the paper says only that its own exceeds 1 ps. Plain runs (panel A) show the same shortfall as splitting.
  - undecided: [Rebinding from 11 nm]
    text: Four times the `rate_budget` would decide it, in 0.1 hours.
figS6:
  - undecided: [The penalty for]
    text: >
      Twice the `rate_budget` would decide the two claims on two neighbours, in 0.3 hours. That on one
      neighbour needs 15 times, or 2.5 hours.
tableS1:
  - not reproduced: [with half a neighbour]
    text: >
      These follow the lateral wells, whose shape we guessed. With wells of 0.75 and 1 nm for our 0.5, ΔG⁰ is
      −10.2 and −10.6, and ΔG_B stays as it is. We did not refit them. The integral is not at fault: k_on / k_off gives −9.6.
  - undecided: [k_off with half a neighbour]
    text: >
      It lies on the edge of the tolerance, 640, and is the same miss as that of ΔG⁰. An error of 0.3% could tell
      the side, in some 10 hours, and would teach nothing.
tableS2:
  - not reproduced: [k_on with, ΔG_S with]
    text: >
      The cause is not found. It is not our fast method: with one neighbour, the paper's plain one gives 0.43 ± 0.06. The
      lateral zones are our guess, but no spacing of them that we tried gives both rates: with
      `lateral_spread` from 0.5 to 2 the first falls from 0.9 to 0.2, and the second from 0.08 to 0.04. Their
      ratio stays near 4 or above, against the paper's 1.5. The entropy costs are computed from these rates.
  - undecided: [ΔG⁰ with]
    text: >
      Both lie just outside the tolerance. Four times the `rate_budget`, 0.1 hours, would probably make the
      first a miss; the second needs 60 times, or an hour.
balance:
  - undecided: [splitting gives the off-rate]
    text: It needs 200 plain escapes for the present 49, which is four times the `lifetime_budget`, or 0.3 hours.
tips:
  - undecided: [two-neighbour penalty]
    text: It lies on the edge of the tolerance. `tip_runs=250` would decide it, in about 0.3 hours.
  - not reproduced: [both penalties]
    text: >
      A second program for the same rules gives 1.25 and 1.44, so the cause is in our reading, which has two
      guesses. Either alone can remove the miss. If a penalty slows only addition, and not loss, that program's ratios are 1.17 and
      1.02. If the lateral free energy is −6.5 kT, not −5.7, they are 1.03 and 1.09. We keep the rule that obeys detailed
      balance, and the energy that follows from the supplement's off-rate.
