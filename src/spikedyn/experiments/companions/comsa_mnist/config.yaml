paper_recipe: # a second run from the same initial weights, by the paper's recipe and on all images
  run: true
  weight_rate: 2.01864e-4
  pulse_rate: 0.0595375
  batch_size: 5
  update_all: false # only misclassified examples update
