#!/usr/bin/env bash
# Simulates the training set and trains the classifier. Arguments are more files of labelled patches, then train.py's flags.
set -euo pipefail
models=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
(cd "$models/.." && node scripts/prepare-checkout.js && npx tsx models/make-patches.ts "$work/simulated.npy")
"${PYTHON:-python3}" -B "$models/train.py" --to "$models/objects.onnx" "$work/simulated.npy" "$@"
