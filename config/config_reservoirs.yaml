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
