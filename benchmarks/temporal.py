"""CPU time of an epoch of MNIST. Usage: python benchmarks/temporal.py [MNIST_DIR]"""

import sys
import time

from spikedyn.datasets import mnist
from spikedyn.experiments.companions.comsa_mnist.params import Params
from spikedyn.pipeline import config
from spikedyn.temporal import TemporalClassifier, encode_pixels

EPOCHS = 3


def main() -> None:
    p = config.load({"scale": "full"}).params["comsa_mnist"]
    assert isinstance(p, Params)
    folder = sys.argv[1] if len(sys.argv) > 1 else p.mnist_dir
    if missing := mnist.missing(folder):
        print(f"temporal: skipped, since {missing}")
        return
    data = mnist.load(folder)
    times, labels = encode_pixels(data.train_images), data.train_labels
    arguments = p.network.arguments(inputs=times.shape[1], classes=10)
    TemporalClassifier(**arguments, seed=0).fit(times[:1], labels[:1])  # compiles
    network = TemporalClassifier(**arguments, seed=0)
    print(f"temporal: {arguments['sizes']} on {len(times)} images, one core")
    for epoch in range(1, EPOCHS + 1):
        started = time.process_time()
        network.fit(times, labels)
        seconds = time.process_time() - started
        print(f"epoch {epoch}: {seconds:.1f} CPU-seconds, {network.mistakes[-1]} mistakes")


if __name__ == "__main__":
    main()
