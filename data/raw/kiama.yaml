version: 1
title: Waiting times between 65 eruptions of the Kiama Blowhole
quantity: Waiting time
unit: unit not stated
citation:
  authors: [R. V. Silva, T. A. N. Andrade, D. B. M. Maciel, R. P. S. Campos, G. M. Cordeiro]
  title: 'A new lifetime model: the gamma extended Fréchet distribution'
  journal: Journal of Statistical Theory and Applications
  volume: 12
  pages: 39-54
  year: 2013
provenance: >-
  Section 12 of Silva et al. (ekwg), in its order. That paper states no unit, and gives
  http://www.statsci.org/data/oz/kiama.html as the source. Neither that page nor the cited
  publication was seen.
size: 64
sha256: 57300440f21280ca47d78b5099284a03763194372ad13351ec42ac5c4ae77636
