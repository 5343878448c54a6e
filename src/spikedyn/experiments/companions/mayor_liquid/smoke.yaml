survey_trials: 2
other_samples: 200
