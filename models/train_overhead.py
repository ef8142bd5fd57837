"""Trains the overhead U-Net on files of simulated views, and writes it as ONNX."""

import argparse

import numpy as np
import torch
from torch.nn import functional

from unet import HEIGHT, LAYERS, WIDTH, UNet

BATCH = 16
FIRST_CANDIDATE_BIT = 3
CANDIDATES = 5
# Only the outline beside a contact is registered, so that is where it must be right.
NEAR_CONTACT_WEIGHT = 6


def blotches(size: tuple[int, int], most_share: float) -> torch.Tensor:
    """Random patches of so many pixels, which cover up to that share of each picture."""
    cells = torch.rand(BATCH, 1, HEIGHT // size[0] + 1, WIDTH // size[1] + 1)
    covered = cells < most_share * torch.rand(BATCH, 1, 1, 1) ** 2
    return covered.repeat_interleave(size[0], 2).repeat_interleave(size[1], 3)[:, :, :HEIGHT, :WIDTH]


def batch_of(views: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    """The paper's flips and speckle, and besides them the gaps and false echoes of a real sonar."""
    bits = views[torch.randint(len(views), (BATCH,))][:, None]
    bits[::2] = bits[::2].flip(3)
    contacts, footprint, truth = (bits & (1 << bit) > 0 for bit in range(FIRST_CANDIDATE_BIT))
    candidate = bits & (1 << (FIRST_CANDIDATE_BIT + int(torch.randint(CANDIDATES, ())))) > 0
    contacts &= ~(blotches((1, 1), 0.5) | blotches((5, 7), 0.6) | blotches((24, 24), 0.3))
    contacts |= blotches((1, 1), 0.002) | blotches((2, 3), 0.004)
    return torch.cat([contacts & footprint, candidate, footprint], 1).float(), truth.float()


def train(views: torch.Tensor, steps: int, half_precision: bool) -> UNet:
    network: UNet = UNet().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.02)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, total_steps=steps, pct_start=0.1)
    recent = 0.0
    for step in range(1, steps + 1):
        view, truth = batch_of(views)
        near = functional.max_pool2d(functional.avg_pool2d(view[:, :1], 4), 3, 1, 1) > 0.1
        weight = view[:, 2:] * (1 + NEAR_CONTACT_WEIGHT * functional.interpolate(near.float(), scale_factor=4.0))
        with torch.autocast("cpu", torch.bfloat16, enabled=half_precision):
            logits = network.logits(view)
        loss = functional.binary_cross_entropy_with_logits(logits.float(), truth, weight)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
        schedule.step()
        recent += loss.item()
        if step % 250 == 0:
            print(f"step {step}: loss {recent / 250:.4f}", flush=True)
            recent = 0.0
    network.eval()
    network.to(memory_format=torch.contiguous_format)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("views", nargs="+", help=".npy files from make-views.ts")
    parser.add_argument("--to", required=True, help="the ONNX file to write")
    parser.add_argument("--steps", type=int, default=10000)
    parser.add_argument("--float32", action="store_true", help="for a processor on which bfloat16 is slow")
    arguments = parser.parse_args()
    torch.manual_seed(0)
    views = torch.from_numpy(np.concatenate([np.load(path) for path in arguments.views]))
    torch.onnx.export(
        train(views, arguments.steps, not arguments.float32),
        (torch.zeros(1, LAYERS, HEIGHT, WIDTH),),
        arguments.to,
        input_names=["view"],
        output_names=["structure"],
        opset_version=13,
        dynamo=False,
    )


if __name__ == "__main__":
    main()
