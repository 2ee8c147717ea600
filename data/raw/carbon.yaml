version: 1
title: Breaking stresses of 66 carbon fibres
quantity: Breaking stress
unit: GPa
citation:
  authors: [M. D. Nichols, W. J. Padgett]
  title: A bootstrap control chart for Weibull percentiles
  journal: Quality and Reliability Engineering International
  volume: 22
  pages: 141-151
  year: 2006
provenance: >-
  Not printed in Saboor et al. (tew). These values, sorted, agree across several public listings
  and reproduce that paper's gamma and Weibull estimates. A version with 100 values also
  circulates and does not. The original publication was not seen.
size: 66
sha256: 346c4fad10f65b562711209b6a675851484bd3777d5cd2d9feb7d6c25699d824
