import { IDENTITY, type Pose2 } from '../geometry/pose2';
import { symmetricEigen } from '../geometry/eigen';
import type { PoseEdge, PoseGraph } from '../graph/pose-graph';
import { InputError } from '../support/errors';
import { quoted } from '../support/wording';
import type { ByteSource } from './byte-source';
import { fieldLines } from './text/fields';
import { wrongFile } from './text/lines';
import { parseNumber } from './text/values';

export interface G2oGraph extends PoseGraph {
  /** The file's number for each pose, ascending. */
  ids: number[];
}

const VALUE_COUNTS: Record<string, number | undefined> = { VERTEX_SE2: 4, EDGE_SE2: 11 };
const NEEDED = 'A planar g2o graph is needed, with EDGE_SE2 lines.';

/** Vertex lines are optional: a pose that has none starts at the origin. */
export async function readG2o(source: ByteSource): Promise<G2oGraph> {
  const vertices = new Map<number, Pose2>();
  const edges: PoseEdge[] = [];
  const fixedIds: number[] = [];
  for await (const lines of fieldLines(source)) {
    for (const { fields, number } of lines) {
      const word = fields[0];
      const cells = fields.slice(1);
      const tag = word.toUpperCase();
      const fail = (problem: string): InputError => new InputError(`${source.name}, line ${number}: ${problem}`);
      if (tag !== 'FIX' && !VALUE_COUNTS[tag]) {
        if (vertices.size + edges.length === 0 && !/^(VERTEX|EDGE)/.test(tag)) throw await wrongFile(source, NEEDED);
        throw fail(`${quoted(word)} is not a record that Leadline reads. ${NEEDED}`);
      }
      const values = cells.map(numberOf);
      const bad = values.findIndex(Number.isNaN);
      if (bad >= 0) throw fail(`${quoted(cells[bad])} is not a number.`);
      if (tag === 'FIX') fixedIds.push(...values);
      else if (values.length !== VALUE_COUNTS[tag])
        throw fail(`${tag} needs ${VALUE_COUNTS[tag]} numbers and has ${values.length}.`);
      else if (tag === 'VERTEX_SE2') vertices.set(values[0], { x: values[1], y: values[2], yaw: values[3] });
      else edges.push(edgeOf(values, fail));
    }
  }
  if (edges.length === 0) throw await wrongFile(source, NEEDED);
  const ids = [...new Set([...vertices.keys(), ...edges.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  const indices = new Map(ids.map((id, index) => [id, index]));
  for (const edge of edges) {
    edge.from = indices.get(edge.from) ?? 0;
    edge.to = indices.get(edge.to) ?? 0;
  }
  return {
    ids,
    poses: ids.map((id) => vertices.get(id) ?? IDENTITY),
    edges,
    fixed: fixedIds.flatMap((id) => indices.get(id) ?? []),
  };
}

function numberOf(cell: string): number {
  return parseNumber(cell) ?? NaN;
}

function edgeOf(values: readonly number[], fail: (problem: string) => InputError): PoseEdge {
  const [from, to, x, y, yaw, xx, xy, xt, yy, yt, tt] = values;
  if (from === to) throw fail(`the edge joins pose ${from} to itself.`);
  const information = [xx, xy, xt, xy, yy, yt, xt, yt, tt];
  const plainlyPositive =
    xx >= Math.abs(xy) + Math.abs(xt) && yy >= Math.abs(xy) + Math.abs(yt) && tt >= Math.abs(xt) + Math.abs(yt);
  if (!plainlyPositive) {
    const [least, , most] = symmetricEigen(information);
    if (least.value < -1e-5 * most.value) throw fail('the information matrix is not positive semi-definite.');
  }
  return { from, to, measured: { x, y, yaw }, information };
}

/** Numbers are written in full, so that reading the file gives the same graph. */
export function writeG2o({ ids, poses, edges, fixed }: G2oGraph): string {
  const lines = poses.map(({ x, y, yaw }, index) => `VERTEX_SE2 ${ids[index]} ${x} ${y} ${yaw}`);
  for (const index of fixed) lines.push(`FIX ${ids[index]}`);
  for (const {
    from,
    to,
    measured: { x, y, yaw },
    information: m,
  } of edges) {
    lines.push(`EDGE_SE2 ${ids[from]} ${ids[to]} ${x} ${y} ${yaw} ${m[0]} ${m[1]} ${m[2]} ${m[4]} ${m[5]} ${m[8]}`);
  }
  return `${lines.join('\n')}\n`;
}
