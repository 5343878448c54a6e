# What the sources conclude, in our words, and which claims bear on each statement.
# The answers are not here: src/spikedyn/pipeline/verdicts/scorecard.py computes them.
#
#   tests    the claims that decide the answer
#   related  the other published numbers of those sections, which are reported but decide nothing
#   result   the start of the row's sentence; {id} becomes that claim's measured value
#   untested why nothing decides the statement, if that is not just a run that is missing
#   equal_terms  for a comparison, its matches in fair_comparison: `pairs` of a DN and its rival, the
#            `tasks`, the `measure` if it is not nrmse, and a `caveat`. verdicts/equal_terms.py has the rule

statements:
  precision:
    source: thesis
    section: "3.2"
    statement: The precision of NEF networks scales as Table 3.1 says.
    result: >-
      precision grows with the number of neurons at an exponent of {scaling_static} without spikes
      and {scaling_spiking} with them (published 1 and 0.5), with the synaptic time constant at
      {scaling_synapse} (1), and with the dimensions at {scaling_dimensions} (-0.75)
    tests: [scaling_static, scaling_spiking, scaling_synapse, scaling_dimensions]
    related: [chaos_exponent, oscillator_frequency, oscillator_rate, spike_noise_ks]

  uniform_states:
    source: thesis
    section: 3.2.1, 5.2.2
    statement: Uniformly spread neuron states keep that precision at high frequency.
    result: >-
      from 1 to 251 Hz the error changes by a factor of {poisson_flat} for Poisson neurons and
      {non_leaky_flat} for non-leaky ones, whose states stay uniform, and of {regular_degrades}
      for ordinary leaky ones, whose states do not
    tests:
      [discrepancy_correlation, poisson_flat, non_leaky_flat, regular_degrades, poisson_slope,
       non_leaky_slope]
    related: [discrepancy_peak, discrepancy_at_rest, regular_plateau]

  learning:
    source: thesis
    section: "4.2"
    statement: Learning rules are dynamical systems.
    result: >-
      the equations of supervised learning predict its simulated error to an NRMSE of {pes_error},
      and unsupervised learning turns encoders to their inputs with a cosine of {voja_convergence}
    tests: [pes_error, pes_frequency, voja_convergence]
    related: [peak_detector_error]

  extensions:
    source: thesis
    section: 5.1, 6.2.7
    statement: The extensions of Principle 3 to other synapses and to discrete time improve accuracy.
    result: >-
      at a time step of 1 ms the NRMSE is {discrete_extension} with the extension and
      {discrete_principle_3} without it, and using an axonal delay cuts the error by a fraction of
      {synapse_delay_helps}
    tests: [discrete_extension, discrete_principle_3, synapse_delay_helps, synapse_delay_bandwidth]
    related: [axonal_worst_error, synapse_lowpass, synapse_delayed, synapse_double_exp]

  sliding_window:
    source: thesis
    section: "6.1"
    statement: A spiking Delay Network (DN) holds a sliding window of its input.
    result: >-
      1,000 spiking neurons delay noise by one second with an NRMSE of {delay_nrmse}
      (published 0.048)
    tests: [delay_nrmse, pade_error_q6, pade_error_q21]
    related: [legendre_step_time]

  beats_reservoirs:
    source: thesis
    section: 6.2.1
    statement: The DN beats reservoir computers.
    equal_terms:
      pairs: [[rate_dn, esn], [spiking_dn, lsm]]
      tasks: [delay, autocorrelation]
    result: >-
      on delays, the DN without spikes has {rate_dn_beats_esn} times the error of an echo state
      network (ESN), and the spiking DN {spiking_dn_beats_lsm} times that of a liquid state machine
    tests:
      [rate_dn_beats_esn, rate_lif_beats_esn, spiking_dn_beats_lsm, autocorr_sigmoid,
       autocorr_spiking, autocorr_esn]
    related:
      [lsm_fails, spiking_dn_nrmse, esn_cost_growth, dn_cost_growth, dn_cost_linear,
       dn_cheaper_than_esn, esn_prefers_linear, autocorr_esn_15hz, autocorr_time]

  beats_force:
    source: thesis
    section: 6.2.2
    statement: The DN beats FORCE learning on long delays.
    equal_terms:
      pairs: [[rate_dn, force]]
      tasks: [delay]
      caveat: FORCE can diverge on some seeds, which inflates its mean error.
    result: >-
      for delays of 50 ms and more, the ideal DN, without neurons, has at most {nef_beats_force} times the error of the
      best FORCE network
    tests: [nef_beats_force, force_fails_long]
    related: [force_classic, force_full, force_none, force_full_wins_short, force_classic_wins_long]

  lstm_memory:
    source: thesis
    section: 6.2.3
    statement: Stacked DNs beat LSTMs on memory.
    equal_terms:
      pairs: [[rate_dn, lstm]]
      tasks: [delay]
      caveat: Its LSTM has one layer, and is trained only briefly.
    result: at the longest delay the NRMSE is {capacity_dn} for DNs and {capacity_lstm} for LSTMs
    tests: [capacity_dn, capacity_lstm, capacity_mse_ratio]
    related: [capacity_lstm_2ms]

  lstm_prediction:
    source: thesis
    section: 6.2.3
    statement: Stacked DNs beat LSTMs at predicting a chaotic series.
    equal_terms:
      pairs: [[rate_dn, lstm]]
      tasks: [mackey_glass]
      caveat: >-
        But its LSTM is far from converged, so that does not change the answer.
    result: >-
      when they really predict the Mackey-Glass series, DNs have {mg_predict_dn_beats_lstm} times
      the error of LSTMs
    tests: [mg_predict_dn_beats_lstm]
    related:
      [mg_recall_lstm, mg_recall_dn, mg_recall_hybrid, mg_hybrid_best, mg_released_recall,
       mg_predict_lstm, mg_predict_dn, mg_predict_hybrid, mg_parameters_lstm, mg_parameters_dn,
       mg_parameters_hybrid]

  lstm_training_time:
    source: thesis
    section: 6.2.3
    statement: Stacked DNs train faster than LSTMs.
    equal_terms:
      pairs: [[rate_dn, lstm]]
      tasks: [delay, mackey_glass]
      measure: fit_seconds
      caveat: Its LSTM has one layer, and is trained only briefly.
    result: >-
      an LSTM's epoch takes {capacity_epoch_time} times as long as a DN's on the memory task, and
      {mg_epoch_time} times on the chaotic series (published 1.95 and 1.64)
    tests: [capacity_epoch_time, mg_epoch_time]

  applications:
    source: thesis
    section: 6.2.4 to 6.2.6
    statement: The DN detects periodic signals, and can be stacked deeply.
    result: >-
      it tells periodic from aperiodic signals with an accuracy of {periodicity_separation}, and
      after eight layers it has {deconvolution} times the error of a feed-forward chain
    tests: [periodicity_separation, deconvolution]

  time_cells:
    source: thesis
    section: 6.2.8
    statement: The DN's neurons behave like the time cells of rodents.
    result: >-
      {time_cells_count} neurons pass for time cells, and their fields widen with time
      (correlation {time_cells_r}, slope {time_cells_slope})
    tests: [time_cells_count, time_cells_r, time_cells_slope, time_cells_intercept]

  loihi:
    source: thesis
    section: 7.1, 7.2
    statement: The integrator and the DN work on the Loihi chip.
    result: >-
      the integrator's mean has an NRMSE of {integrator_loihi_bias}, and the DN one of
      {window_emulator} (published 0.148)
    tests: [integrator_loihi_bias, integrator_loihi_coverage, window_emulator, window_loihi]
    related: [integrator_loihi_largest, window_cpu]

  braindrop:
    source: thesis
    section: 7.1, 7.2
    statement: The integrator and the DN work on the Braindrop chip.
    result: the DN has an NRMSE of {window_braindrop} (published 0.159)
    untested: no Braindrop board was run, and our model of the chip cannot speak for it
    tests: [window_braindrop, integrator_braindrop_coverage]

  energy:
    source: thesis
    section: Abstract, 7.2
    statement: The chips save energy.
    untested: the thesis measures no energy for these networks, and we have no chip to measure

  comsa_boolean:
    source: comsa
    section: Boolean problems
    statement: A network that codes in spike times learns AND, OR and XOR perfectly.
    result: on the hardest problem, the best of ten seeds has an accuracy of {comsa_boolean_best}
    tests: [comsa_boolean_best]
    related: [comsa_boolean_typical]

  comsa_mnist:
    source: comsa
    section: MNIST
    statement: Such a network classifies MNIST's digits with an accuracy of 0.9796.
    result: >-
      the authors' released network has a test accuracy of {comsa_released_test}, and the one that
      we train has {comsa_mnist_test}
    tests: [comsa_released_test, comsa_mnist_test]
    related: [comsa_mnist_train]

  mayor_memory:
    source: mayor
    section: Figures 2 to 4
    statement: One spiking reservoir remembers many inputs at once, spread over its neurons.
    result: >-
      eight readouts correlate at {mayor_short_delay} with their inputs of 10 ms ago, and at
      150 ms they beat the present input by at least {mayor_memory}
    tests:
      [mayor_short_delay, mayor_memory, mayor_local_early, mayor_diffused_late, mayor_peak_shift]

  mayor_readout:
    source: mayor
    section: Figure 5
    statement: A linear readout of that reservoir is as good as a kernel method.
    result: the best kernel readout adds {mayor_linear_suffices} to the linear one's correlation
    tests: [mayor_linear_suffices]

# The findings by number, those that change the sources' conclusions most coming first.
#
#   of           the statement that the finding corrects
#   against      if given, the finding counts against the statement, in these words
#   consequence  what the correction means for a reader of the source
corrections:
  1:
    of: lstm_prediction
    against: >-
      the thesis's Table 6.2 measured recall of the past, and when we train its stacks to predict,
      the LSTMs win
    consequence: >-
      Table 6.2 is the thesis's only evidence on chaotic prediction, so it gives none. The same
      fault was reported in January 2020 for the follow-up paper (Voelker, Kajić and Eliasmith
      2019), in the keras-lmu repository. Voelker acknowledged it, and published a corrected
      notebook in which that paper's networks, which are not those of Table 6.2, still beat the LSTM.
  3:
    of: beats_reservoirs
    against: >-
      on autocorrelation, the thesis's search left out the best settings of the rival echo state
      network
    consequence: The published gap between the ESN and the DNs is wider than a fair search gives.
  6:
    of: lstm_memory
    against: >-
      at a time step of 2 ms, which the thesis omits, the LSTM wins on long delays unless the DN's
      initial delays are set to suit that step
    consequence: The DN's lead on memory depends on starting with delays that suit the task.
  2:
    of: beats_reservoirs
    consequence: The published errors describe smoothed outputs, which flatters the spiking DN most.
  9:
    of: loihi
    consequence: The chips integrate with a small systematic error, which the thesis says is absent.
  4:
    of: extensions
    consequence: The figure's numbers depend on its input, but its conclusion does not.
  5:
    of: extensions
    consequence: This is a slip in one number, and the conclusion stands with either value.
  8:
    of: mayor_memory
    consequence: The paper describes two different networks, so we run both.
  7:
    of: comsa_mnist
    consequence: A network trained with the formulas as written would not follow the gradient.
