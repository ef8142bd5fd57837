#!/usr/bin/env bash
# Simulates the training views and trains the overhead U-Net. Arguments are train_overhead.py's flags.
set -euo pipefail
models=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$models/.."
node scripts/prepare-checkout.js
npx tsx models/make-views.ts "$work/first.npy" 0 120 &
npx tsx models/make-views.ts "$work/second.npy" 120 120
wait $!
"${PYTHON:-python3}" -B models/train_overhead.py --to models/overhead.onnx "$work/first.npy" "$work/second.npy" "$@"
