import { consistencyTest } from '../graph/pairwise-consistency';
import { closureOf, widenedChain } from '../slam/loop-consistency';
import { sequentialTrackOf, type SlamSolution } from '../slam/solution';
import { range } from '../support/numbers';

/** Which loops agree with which, for those nearest in time to one of them. */
export interface ConsistencyMatrix {
  /** Places among the solution's constraints, in time order. */
  loops: number[];
  /** Row by row: 1 where the two close their cycle. */
  agrees: Uint8Array;
  /** Which are in the largest set that all agree. */
  inClique: boolean[];
  /** Of all that were tested, not only those shown. */
  total: number;
  cliqueSize: number;
}

const MOST_SHOWN = 120;

export function consistencyAround(solution: SlamSolution, chosen: number): ConsistencyMatrix {
  const { constraints } = solution;
  const tested = range(constraints.length)
    .filter((at) => {
      const { kind, inClique, added, information } = constraints[at];
      return (
        kind === 'loop' && information.some(Boolean) && (inClique !== undefined || added !== undefined || at === chosen)
      );
    })
    .sort((a, b) => constraints[a].to - constraints[b].to || constraints[a].from - constraints[b].from);
  const first = Math.max(0, Math.min(tested.length - MOST_SHOWN, tested.indexOf(chosen) - MOST_SHOWN / 2));
  const loops = tested.slice(first, first + MOST_SHOWN);
  const agree = consistencyTest(
    widenedChain(sequentialTrackOf(solution)),
    loops.map((at) => closureOf(constraints[at])),
  );
  const agrees = new Uint8Array(loops.length ** 2).map((_, at) => {
    const [row, column] = [Math.floor(at / loops.length), at % loops.length];
    return Number(row === column || agree(Math.min(row, column), Math.max(row, column)));
  });
  return {
    loops,
    agrees,
    inClique: loops.map((at) => constraints[at].inClique === true),
    total: tested.length,
    cliqueSize: constraints.filter(({ inClique }) => inClique).length,
  };
}
