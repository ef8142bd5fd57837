"""`leadline optimize` beside GTSAM's Levenberg-Marquardt: python3 bench/pose_graphs.py DATA"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gtsam

PASSES = 3


def run_peer(path: Path) -> tuple[float, float]:
    """Its chi² and its time, with reading the file, from the file's poses and with the first held."""
    start = time.perf_counter()
    graph, initial = gtsam.readG2o(str(path), True)
    graph.addPriorPose3(0, initial.atPose3(0), gtsam.noiseModel.Isotropic.Sigma(6, 1e-4))
    result = gtsam.LevenbergMarquardtOptimizer(graph, initial).optimize()
    return 2 * graph.error(result), time.perf_counter() - start


def run_leadline(path: Path, to: Path) -> tuple[float, float]:
    start = time.perf_counter()
    printed = subprocess.check_output(["node", "dist/cli.js", "optimize", path, "--to", to, "--json"])
    return json.loads(printed)["chi2"], time.perf_counter() - start


def main() -> None:
    path = Path(sys.argv[1]) / "pose-graphs/sphere2500.g2o"
    with tempfile.TemporaryDirectory() as folder:
        solved = Path(folder) / "solved.g2o"
        for name, runs in (
            ("Leadline, the whole command", [run_leadline(path, solved) for _ in range(PASSES)]),
            ("GTSAM", [run_peer(path) for _ in range(PASSES)]),
        ):
            print(f"{name}: chi² {runs[0][0]:.3f} in {min(seconds for _, seconds in runs):.2f} s")
        graph, poses = gtsam.readG2o(str(solved), True)
        print(f"Leadline's poses, as GTSAM scores them: chi² {2 * graph.error(poses):.3f}")


if __name__ == "__main__":
    main()
