bench_autocorrelation: # thesis 6.2.1, and Voelker and Eliasmith (2018)
  n_neurons: 1000
  theta: 0.1 # the lag
  cutoff: 30
  second_cutoff: 15 # searched and validated too
  rms: 0.5
  discard: 0.2 # comes before the training signal, and again before the testing signal
  training: 10
  testing: 2
  error_tau: 0.1 # the authors' program filters output and target before it takes the error
  dt: 0.001
  trials: 25
  published: # the best values of the authors' search; reg is that of Nengo's LstsqL2
    sigmoid_dn:
      order: 19
      tau_recurrent: 0.448
      diagonal_share: 0.105
      reg_recurrent: 8.5e-4
      reg_readout: 2.35e-3
      realizer: balanced
    spiking_dn:
      order: 21
      tau_recurrent: 0.256
      diagonal_share: 0.082
      reg_recurrent: 0.0277
      reg_readout: 0.0306
      realizer: balanced
    esn:
      gain: 1.035
      radius: 24.87
      tau_recurrent: 0.00532
      tau_readout: 0.0106
      reg_readout: 2.6e-6
      bias: true
  search:
    evaluations: 100
    random_evaluations: 20 # Hyperopt's default
    trials: 10
    validation_trials: 25
    spaces: # the authors' ranges, apart from the radius
      sigmoid_dn: &autocorrelation_dn_space
        order: [integer, 14, 23]
        tau_recurrent: [uniform, 0.05, 1]
        diagonal_share: [uniform, 0, 1]
        reg_recurrent: [log, 1.0e-5, 0.1]
        reg_readout: [log, 1.0e-5, 0.1]
        realizer: [choice, hankel, balanced, identity]
      spiking_dn: *autocorrelation_dn_space
      esn:
        gain: [uniform, 0.75, 1.5]
        radius: [log, 0.1, 100] # theirs was 15 to 30, where tanh is nearly linear
        tau_recurrent: [uniform, 0.001, 0.01]
        tau_readout: [uniform, 0.001, 0.1]
        reg_readout: [log, 1.0e-6, 0.1]
        bias: [choice, true, false]

bench_linear: # Figures 6.11 and 6.12, Table 6.1
  n_neurons: 1500
  theta: 0.2 # the NEF's window, and the delay that the search minimises the error of
  delays: [0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2]
  cutoff: 25
  # The next five are not published: see docs/reservoirs.md.
  rms: 0.5
  noise: 0.05 # the standard deviation of what is added to each sample of the input
  discard: 1 # one run is discarded, trained on and tested on, in this order
  training: 5
  testing: 2
  dt: 0.001
  trials: 10
  timing: # Figure 6.12
    sizes: [100, 183, 266, 348, 431, 514, 597, 679, 762, 845, 928, 1010, 1093, 1176, 1259, 1341,
      1424, 1507, 1590, 1672, 1755, 1838, 1921, 2003, 2086, 2169, 2252, 2334, 2417, 2500]
    trials: 10 # timed runs of each network
    seconds: 0.01 # the CPU time of a run, roughly
  published: # Table 6.1, with each σ² as the reg of Nengo's LstsqL2
    esn:
      gain: 1.33
      radius: 24.3
      tau_readout: 0.00687
      tau_recurrent: 0.00214
      reg_readout: 2.96e-6
    lsm:
      gain: 3.15e-3
      radius: 1.36
      tau_readout: 0.0604
      tau_recurrent: 0.0691
      reg_readout: 0.0329
    nef_rate_lif:
      radius: 4.64
      tau_readout: 0.0606
      tau_recurrent: 0.0626
      reg_readout: 2.06e-3
      reg_recurrent: 2.0e-4
      order: 20
    nef_rate_tanh:
      radius: 12.9
      tau_readout: 0.0873
      tau_recurrent: 0.0937
      reg_readout: 4.8e-3
      reg_recurrent: 3.98e-4
      order: 26
    nef_spiking_lif:
      radius: 0.577
      tau_readout: 0.0218
      tau_recurrent: 0.074
      reg_readout: 0.045
      reg_recurrent: 0.0376
      order: 23
  search:
    evaluations: 200
    random_evaluations: 20 # Hyperopt's default
    trials: 3
    validation_trials: 10
    spaces: # not published; each holds the published value
      esn:
        <<: &linear_shared_space
          radius: [log, 0.1, 100]
          tau_readout: [log, 0.001, 0.1]
          tau_recurrent: [log, 0.001, 0.1]
          reg_readout: [log, 1.0e-6, 0.1]
        gain: [uniform, 0.75, 1.5]
      lsm:
        <<: *linear_shared_space
        gain: [log, 1.0e-4, 1.5] # it multiplies rates of hundreds of hertz
      nef_rate_lif: &linear_nef_space
        <<: *linear_shared_space
        reg_recurrent: [log, 1.0e-6, 0.1]
        order: [integer, 14, 30]
      nef_rate_tanh: *linear_nef_space
      nef_spiking_lif: *linear_nef_space
