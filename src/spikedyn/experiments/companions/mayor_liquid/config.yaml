# Liquids behind the claims on Figures 2 and 3. Two of those claims lie near their bounds, and 100
# liquids bring their standard errors under 0.005.
survey_trials: 100
other_samples: 10000 # training steps with which Figure 5's largest gains are measured again
