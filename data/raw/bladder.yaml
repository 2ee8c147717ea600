version: 1
title: Remission times of 128 bladder-cancer patients
quantity: Remission time
unit: months
citation:
  authors: [E. T. Lee, J. Wang]
  title: Statistical Methods for Survival Data Analysis
  publisher: Wiley
  year: 2003
provenance: >-
  Not printed in Saboor et al. (tew). These values agree across several public listings and
  reproduce that paper's gamma and Weibull estimates. Copies with typing errors circulate, such as
  6.31 for 26.31. All are taken as observed, as that paper does. The original publication was not
  seen.
size: 128
sha256: 8f0fb13f804e5c2f081569afb13ab12f4e73a881a7fcc13b3fab1f3d7f489ae4
