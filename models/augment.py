"""The paper's augmentation, and made-up patches that belong to no class."""

import math

import torch
from torch.nn import functional

from network import SIDE

# Patches are cut with the sonar below them, so a large turn would show something that no sonar sees.
MAX_TURN = math.radians(15)
MAX_NOISE = 0.06


def stretched(patches: torch.Tensor) -> torch.Tensor:
    return patches.clamp(min=0) / patches.amax((2, 3), keepdim=True).clamp(min=1e-3)


def augmented(patches: torch.Tensor) -> torch.Tensor:
    """Random flips, rotations and Gaussian noise, with a little zoom and gamma for other sonars."""
    count = len(patches)
    turn = MAX_TURN * (2 * torch.rand(count) - 1) * (torch.rand(count) < 0.5)
    flip = torch.where(torch.rand(count) < 0.5, -1.0, 1.0)
    zoom = 1 + 0.05 * torch.randn(count)
    shift = 0.03 * torch.randn(2, count)
    cos, sin = zoom * turn.cos(), zoom * turn.sin()
    affine = torch.stack([flip * cos, -sin, shift[0], flip * sin, cos, shift[1]], 1).view(-1, 2, 3)
    grid = functional.affine_grid(affine, list(patches.shape), align_corners=False)
    moved = functional.grid_sample(patches, grid, padding_mode="reflection", align_corners=False)
    gamma = (0.2 * torch.randn(count, 1, 1, 1)).exp()
    noise = MAX_NOISE * torch.rand(count, 1, 1, 1) * torch.randn_like(moved)
    return stretched(moved**gamma + noise)


def smooth_noise(count: int, most_cells: int) -> torch.Tensor:
    rows, columns = torch.randint(2, most_cells + 1, (2,)).tolist()
    cells = torch.rand(count, 1, rows, columns)
    noise: torch.Tensor = functional.interpolate(cells, size=SIDE, mode="bilinear", align_corners=False)
    return noise


def strangers(count: int) -> torch.Tensor:
    """Speckled blobs and textures. Dropout alone leaves a network sure about things unlike any that it has seen."""

    def uniform(low: float, high: float) -> torch.Tensor:
        return low + (high - low) * torch.rand(count, 1, 1, 1)

    axis = torch.linspace(-1, 1, SIDE)
    x, y = axis.view(1, 1, 1, -1), axis.view(1, 1, -1, 1)
    turn = uniform(0, math.pi)
    along, across = x * turn.cos() + y * turn.sin(), y * turn.cos() - x * turn.sin()
    blob = (-((along / uniform(0.45, 1.2)) ** 2) - (across / uniform(0.2, 1.0)) ** 2).exp()
    shape = blob * smooth_noise(count, 9) ** uniform(0, 2) + uniform(0, 0.5) ** 2
    grain = 1 - uniform(0.1, 0.8) * smooth_noise(count, SIDE)
    inside = (x.abs() < uniform(0.2, 2.5)) & (y.abs() < uniform(0.3, 2.5))
    return stretched(shape * grain * inside)
