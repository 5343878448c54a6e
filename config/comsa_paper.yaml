# MNIST by the recipe in the paper of Comsa et al. (2019), instead of their released program's:
#   snakemake comsa_mnist --cores 1 --configfile config/comsa_paper.yaml --config scale=full variant=paper

comsa_mnist:
  network:
    weight_rate: 2.01864e-4
    pulse_rate: 0.0595375
    batch_size: 5
    update_all: false # only misclassified examples update, so an epoch without any is the last
  validation_share: 0
  paper_recipe: {run: false} # it would repeat this run
