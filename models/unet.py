"""The U-Net that redraws the overhead mask as the sonar's own pose would cut it."""

import torch
from torch import nn
from torch.nn import functional

WIDTH = 256
HEIGHT = 128
LAYERS = 3
CHANNELS = [16, 32, 48, 64, 96]


def convolution(inputs: int, outputs: int, stride: int = 1) -> nn.Module:
    return nn.Sequential(nn.Conv2d(inputs, outputs, 3, stride, 1, bias=False), nn.BatchNorm2d(outputs), nn.ReLU(True))


class UNet(nn.Module):
    """Nothing is computed at full size: the first layer strides, and the last gives four pixels for each of its own."""

    def __init__(self) -> None:
        super().__init__()
        forward, port = torch.meshgrid(torch.linspace(1, 0, HEIGHT), torch.linspace(1, -1, WIDTH), indexing="ij")
        # An echo's blur and shadow point away from the sonar, which a convolution cannot otherwise place.
        self.place = torch.stack([forward, port])[None]
        self.down = nn.ModuleList(
            nn.Sequential(convolution(before, after, 2), convolution(after, after))
            for before, after in zip([LAYERS + 2, *CHANNELS], CHANNELS, strict=False)
        )
        self.dropout = nn.Dropout2d(0.05)
        rising = CHANNELS[::-1]
        self.up = nn.ModuleList(convolution(deep + skip, skip) for deep, skip in zip(rising, rising[1:], strict=False))
        self.head = nn.Conv2d(CHANNELS[0], 4, 3, padding=1)

    def logits(self, view: torch.Tensor) -> torch.Tensor:
        features = torch.cat([view, self.place.expand(view.shape[0], -1, -1, -1)], 1)
        if self.training:
            features = features.contiguous(memory_format=torch.channels_last)
        skips = []
        for level in self.down:
            features = level(features)
            skips.append(features)
        features = self.dropout(skips.pop())
        for level in self.up:
            features = level(torch.cat([functional.interpolate(features, scale_factor=2.0), skips.pop()], 1))
        return functional.pixel_shuffle(self.head(features), 2)

    def forward(self, view: torch.Tensor) -> torch.Tensor:
        return self.logits(view).sigmoid()
