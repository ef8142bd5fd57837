#!/usr/bin/env bash
# Simulates the training set and trains the classifier. Any further arguments are more files of labelled patches.
set -euo pipefail
cd "$(dirname "$0")/.."
node scripts/prepare-checkout.js
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
npx tsx models/make-patches.ts "$work/simulated.npy"
"${PYTHON:-python3}" -B models/train.py "$work/simulated.npy" "$@" --to models/objects.onnx
