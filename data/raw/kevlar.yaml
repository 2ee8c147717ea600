version: 1
title: Failure times of 101 Kevlar 49/epoxy strands at 90 % stress
quantity: Failure time
unit: hours
citation:
  authors: [R. Barlow, R. Toland, T. Freeman]
  title: A Bayesian analysis of stress-rupture life of Kevlar 49/epoxy spherical pressure vessels
  publisher: Marcel Dekker
  year: 1984
provenance: >-
  Section 12 of Silva et al. (ekwg). The original publication was not seen.
size: 101
sha256: 4fbdf7435e79cd19bfbcec7f06b2d6e1b9175f5836bafeccc8c59780fef78b51
