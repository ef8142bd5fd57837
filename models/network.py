"""The object classifier: two convolutions, then a head whose dropout mask is an input."""

import torch
from torch import nn

SIDE = 40
CLASSES = 4
HIDDEN = 96
DROPOUT = 0.3


class ObjectClassifier(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.features = nn.Sequential(
            nn.Conv2d(1, 16, 5, stride=2, padding=2),
            nn.BatchNorm2d(16),
            nn.ReLU(),
            nn.Conv2d(16, 40, 5, padding=2),
            nn.BatchNorm2d(40),
            nn.ReLU(),
            nn.MaxPool2d(2),
            nn.Flatten(),
            nn.Linear(40 * (SIDE // 4) ** 2, HIDDEN),
            nn.ReLU(),
        )
        self.head = nn.Linear(HIDDEN, CLASSES)

    def logits(self, patch: torch.Tensor, noise: torch.Tensor) -> torch.Tensor:
        """`noise` is uniform in [0, 1), one row for each Monte-Carlo pass over a patch.

        The caller draws it, because a dropout layer would be frozen on export.
        """
        kept = (noise >= DROPOUT).float() / (1 - DROPOUT)
        logits: torch.Tensor = self.head(self.features(patch).unsqueeze(1) * kept)
        return logits

    def forward(self, patch: torch.Tensor, noise: torch.Tensor) -> torch.Tensor:
        return self.logits(patch, noise).softmax(-1)
