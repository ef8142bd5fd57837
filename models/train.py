"""Trains the object classifier on patch files, and writes it as ONNX."""

import argparse

import numpy as np
import torch

from augment import augmented, strangers
from network import CLASSES, HIDDEN, SIDE, ObjectClassifier

BATCH = 96
STRANGERS = 12
MODEL_LABELLED = 1


def load(paths: list[str]) -> tuple[torch.Tensor, torch.Tensor]:
    """Patches that the model labelled itself would only teach it its own mistakes, so they are left out."""
    rows = np.concatenate([np.load(path) for path in paths])
    rows = rows[rows[:, 1] != MODEL_LABELLED]
    return torch.from_numpy(rows[:, 2:]).view(-1, 1, SIDE, SIDE), torch.from_numpy(rows[:, 0]).long()


def train(patches: torch.Tensor, labels: torch.Tensor, steps: int) -> ObjectClassifier:
    network = ObjectClassifier()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=steps)
    # The last row is for "unknown": no class is likelier than another.
    targets = torch.cat([torch.eye(CLASSES), torch.full((1, CLASSES), 1 / CLASSES)])
    chances = torch.bincount(labels).float()[labels] ** -0.3
    for step in range(steps):
        chosen = torch.multinomial(chances, BATCH, replacement=True)
        batch = torch.cat([augmented(patches[chosen] / 255), strangers(STRANGERS)])
        wanted = targets[torch.cat([labels[chosen], torch.full((STRANGERS,), CLASSES)])]
        logits = network.logits(batch, torch.rand(len(batch), 1, HIDDEN))[:, 0]
        loss = -(wanted * logits.log_softmax(1)).sum(1).mean()
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
        schedule.step()
        if step % 500 == 0:
            print(f"step {step}: loss {loss.item():.3f}", flush=True)
    network.eval()
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patches", nargs="+", help=".npy files of labelled patches")
    parser.add_argument("--to", required=True, help="the ONNX file to write")
    parser.add_argument("--steps", type=int, default=6000)
    arguments = parser.parse_args()
    torch.manual_seed(0)
    network = train(*load(arguments.patches), arguments.steps)
    passes = {0: "objects", 1: "passes"}
    torch.onnx.export(
        network,
        (torch.zeros(1, 1, SIDE, SIDE), torch.zeros(1, 1, HIDDEN)),
        arguments.to,
        input_names=["patch", "noise"],
        output_names=["probabilities"],
        dynamic_axes={"patch": {0: "objects"}, "noise": passes, "probabilities": passes},
        opset_version=13,
    )


if __name__ == "__main__":
    main()
