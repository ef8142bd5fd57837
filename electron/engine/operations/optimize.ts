import { readG2o, writeG2o } from '../../../core/formats/g2o';
import { isClosure, optimizeGraph, optimizeGraphRobustly } from '../../../core/graph/optimize';
import { openFile, writeAtomically } from '../host/files';

export interface Optimization {
  /** Over the edges that were kept. */
  chi2: number;
  poses: number;
  edges: number;
  closures: number;
  iterations: number;
  converged: boolean;
  /** The closures that were left out of the result, by the file's pose numbers. */
  rejected: { from: number; to: number }[];
}

export async function optimizeFile(from: string, to: string, robust: boolean): Promise<Optimization> {
  const graph = await readG2o(await openFile(from));
  const { poses, chi2, iterations, converged, rejected } = (robust ? optimizeGraphRobustly : optimizeGraph)(graph);
  const dropped = new Set(rejected);
  await writeAtomically(
    to,
    writeG2o({ ...graph, poses, edges: graph.edges.filter((_, index) => !dropped.has(index)) }),
  );
  return {
    chi2,
    poses: poses.length,
    edges: graph.edges.length,
    closures: graph.edges.filter(isClosure).length,
    iterations,
    converged,
    rejected: rejected.map((index) => ({
      from: graph.ids[graph.edges[index].from],
      to: graph.ids[graph.edges[index].to],
    })),
  };
}
