import { LRUCache } from 'lru-cache';
import type { Scan } from '../../sonar/frame';
import type { Progress } from '../../support/progress';
import type { FrameReader } from '../frame-reader';
import type { ImportHost } from '../import-host';
import { readBlock, type TextBlock } from '../text/lines';
import { findLayout, type Row, RowReader, type TableLayout } from '../text/table';

export interface ScanTableIndex {
  kind: 'scan-table';
  path: string;
  layout: TableLayout;
  /** Each scan's number in the table, and the blocks that hold its rows. */
  scans: { id: number; blocks: TextBlock[] }[];
}

const COLUMNS = ['scan', 'time_s', 'forward_m', 'port_m'];
const CACHED_ROWS = 500_000;

/** A scan's time is midway between those of its first and last points. */
export async function indexScanTable(
  path: string,
  host: ImportHost,
  progress: Progress,
): Promise<{ index: ScanTableIndex; times: number[]; warnings: string[] }> {
  const source = await host.open(path);
  const layout = await findLayout(source, [COLUMNS]);
  const found = new Map<number, { blocks: TextBlock[]; firstS: number; lastS: number }>();
  const visit = (rows: Row[], block: TextBlock): void => {
    for (const {
      values: [id, time],
    } of rows) {
      if (Number.isNaN(id)) continue;
      let scan = found.get(id);
      if (!scan) found.set(id, (scan = { blocks: [], firstS: time, lastS: time }));
      if (scan.blocks.at(-1) !== block) scan.blocks.push(block);
      scan.firstS = Math.min(scan.firstS, time);
      scan.lastS = Math.max(scan.lastS, time);
    }
  };
  const warnings = await new RowReader(layout, COLUMNS).readAll(source, visit, progress);
  const scans = [...found].sort(([a], [b]) => a - b);
  return {
    index: { kind: 'scan-table', path, layout, scans: scans.map(([id, { blocks }]) => ({ id, blocks })) },
    times: scans.map(([, { firstS, lastS }]) => (firstS + lastS) / 2),
    warnings,
  };
}

export async function openScanTable({ path, layout, scans }: ScanTableIndex, host: ImportHost): Promise<FrameReader> {
  const source = await host.open(path);
  const reader = new RowReader(layout, COLUMNS);
  const cache = new LRUCache<number, number[][]>({ maxSize: CACHED_ROWS, sizeCalculation: (rows) => rows.length + 1 });
  return async (frame) => {
    const { id, blocks } = scans[frame];
    const rows: number[][] = [];
    for (const block of blocks) {
      const all = cache.get(block.offset) ?? reader.rows(await readBlock(source, block)).map(({ values }) => values);
      cache.set(block.offset, all);
      for (const row of all) if (row[0] === id && !Number.isNaN(row[2] + row[3])) rows.push(row);
    }
    return scanOf(rows);
  };
}

/** Sorted and without repeats, so that the order of the table's rows cannot change the result. */
function scanOf(rows: number[][]): Scan {
  const compare = (a: number[], b: number[]): number => a[1] - b[1] || a[2] - b[2] || a[3] - b[3];
  const unique = rows.sort(compare).filter((row, at) => at === 0 || compare(row, rows[at - 1]) !== 0);
  const points = new Float32Array(2 * unique.length);
  unique.forEach((row, at) => {
    points[2 * at] = row[2];
    points[2 * at + 1] = row[3];
  });
  return { kind: 'scan', points, times: Float64Array.from(unique, (row) => row[1]) };
}
