version: 1
title: Lifetimes of 50 devices
quantity: Lifetime
unit: unit not stated
citation:
  authors: [M. V. Aarset]
  title: How to identify a bathtub hazard rate
  journal: IEEE Transactions on Reliability
  volume: 36
  pages: 106-108
  year: 1987
provenance: >-
  Table 1 of El-Damcese et al. (kwfwe), which states no unit. Its extracted text shows a 51st
  value, a third 86. That is dropped: the paper says 50, and its Weibull fit is that of the first
  50. The original publication was not seen.
size: 50
sha256: 0f5c693205c77ae632e505435246f479df05fb4ea434fb2a709263c2131abf78
