# Model-transcribed from the text extracted from the paper's PDF. Captions are our own words.
version: 1
citation:
  authors: [Abdus Saboor, Mustafa Kamal, Munir Ahmad]
  title: The transmuted exponential-Weibull distribution with applications

models:
  Gamma:
    model: gamma
    parameters: [xi, phi]
    mapping: {shape: xi, rate: 1/phi}
  Weibull:
    model: weibull
    parameters: [k, lambda]
    mapping: {shape: k, rate: 1/lambda}
  GEE:
    model: ristic_balakrishnan(exponentiated(exponential))
    parameters: [lambda, alpha, delta]
    mapping: {power: alpha, rate: lambda}
  EW:
    model: exponential_weibull
    parameters: [k, lambda, beta]
    mapping: {lam: lambda, shape: k, rate: beta^(1/k)}
  ExtW:
    model: extended_weibull
    parameters: [a, b, c]
    mapping: {coefficient: a, shape: b, delay: c}
  KwMW:
    model: kumaraswamy(modified_weibull)
    parameters: [alpha, gamma, lambda, a, b]
    mapping: {shape: gamma, rate: alpha^(1/gamma), lam: lambda}
  TEW:
    model: transmuted(exponential_weibull)
    parameters: [lambda, beta, k, alpha]
    mapping: {mix: alpha, lam: lambda, shape: k, rate: beta^(1/k)}

tables:
  1:
    kind: fits
    caption: Estimates, standard errors and goodness of fit on the carbon-fibre data
    dataset: carbon
    rows:
      Gamma: {estimates: [7.48803, 0.368528], se: [1.27552, 0.0649272], ad: 1.32674, cvm: 0.248153}
      Weibull: {estimates: [3.4412, 47.0505], se: [0.330936, 20.1189], ad: 0.49167, cvm: 0.084301}
      GEE:
        estimates: [0.26555, 10.0365, 7.23658]
        se: [0.216206, 2.59504, 7.05288]
        ad: 1.43415
        cvm: 0.266823
      EW:
        estimates: [3.73666, 0.0170948, 0.0140172]
        se: [0.445755, 0.0213386, 0.00845419]
        ad: 0.40364
        cvm: 0.06479
      ExtW:
        estimates: [16.1979, 1e-7, 8.05671]
        se: [25.7118, 0.938764, 1.65309]
        ad: 2.26745
        cvm: 0.416152
      KwMW:
        estimates: [0.14981, 1.7994, 0.49987, 0.64975, 0.17111]
        se: [0.326517, 2.40813, 0.616749, 1.13328, 0.529126]
        ad: 1.29338
        cvm: 0.213215
      TEW:
        estimates: [0.012974, 0.005819, 4.111803, 0.672444]
        se: [0.0137694, 0.00397957, 0.506705, 0.371294]
        ad: 0.33372
        cvm: 0.05325
  2:
    kind: fits
    caption: Estimates, standard errors and goodness of fit on the bladder-cancer data
    dataset: bladder
    rows:
      Gamma: {estimates: [1.17251, 7.98766], se: [0.245079, 0.895546], ad: 0.77625, cvm: 0.136063}
      Weibull: {estimates: [1.04783, 10.651], se: [0.0675775, 2.16445], ad: 0.96345, cvm: 0.154303}
      GEE:
        estimates: [0.121167, 1.21795, 1.00156]
        se: [0.106783, 0.187678, 0.865881]
        ad: 0.71819
        cvm: 0.128403
      EW:
        estimates: [1.04783, 1e-7, 0.0938877]
        se: [0.314243, 0.301314, 0.117931]
        ad: 0.96345
        cvm: 0.154303
      ExtW:
        estimates: [1.9621, 1e-21, 3.74383]
        se: [0.708999, 0.138443, 0.389542]
        ad: 13.3317
        cvm: 2.49818
      KwMW:
        estimates: [0.639622, 0.381865, 0.029602, 0.322842, 0.37499]
        se: [0.116828, 0.064379, 0.00458728, 0.0763509, 0.0594068]
        ad: 18.8864
        cvm: 3.68568
      TEW:
        estimates: [1.087e-10, 0.047836, 1.133310, 0.744922]
        se: [0.0784429, 0.0721666, 0.144136, 0.202475]
        ad: 0.56339
        cvm: 0.08825

claims:
  - {best: TEW, dataset: carbon, by: [ad, cvm]}
  - {best: TEW, dataset: bladder, by: [ad, cvm]}

figures:
  1:
    caption: TEW densities as α and k vary
    panels:
      - {show: pdf, model: TEW, at: {lambda: 1, beta: 1.1, k: 1.5}, vary: {alpha: [-1, -0.5, 0.5, 1]}, claim: {peak: increases}}
      - {show: pdf, model: TEW, at: {lambda: 1.5, beta: 3.1, alpha: 0.5}, vary: {k: [1, 1.2, 1.5, 1.9]}, claim: {peak: decreases}}
  2:
    caption: TEW densities as λ and β vary
    panels:
      - {show: pdf, model: TEW, at: {alpha: 0.5, beta: 3.1, k: 1.5}, vary: {lambda: [0.5, 1, 1.5, 3]}, claim: {peak: increases}}
      - {show: pdf, model: TEW, at: {lambda: 1.5, k: 2, alpha: 0.5}, vary: {beta: [3, 5, 8, 14]}, claim: {peak: increases}}
  3:
    caption: TEW hazards
    # The extracted text shows 1:3 and 0:9 for 1.3 and 0.9.
    panels:
      - {show: hazard, model: TEW, at: {lambda: 1.3, beta: 10, k: 300, alpha: 0.9}, claim: {shows: [bathtub]}}
      - {show: hazard, model: TEW, at: {lambda: 0.23, beta: 10, k: 3, alpha: 1}, claim: {shows: [unimodal]}}
  4:
    caption: The fitted TEW density and cdf on the carbon-fibre data
    panels:
      - {show: pdf, dataset: carbon, rows: [TEW]}
      - {show: cdf, dataset: carbon, rows: [TEW]}
  5:
    caption: The fitted TEW density and cdf on the bladder-cancer data
    panels:
      - {show: pdf, dataset: bladder, rows: [TEW]}
      - {show: cdf, dataset: bladder, rows: [TEW]}
