import type { ImportHost } from '../import-host';
import { findLayout, RowReader } from '../text/table';

export interface FrameList {
  path: string;
  /** The range is NaN where the table gives none. */
  frames: { file: string; rangeM: number }[];
  times: number[];
  warnings: string[];
}

/** A table with a time and a file for each frame. It names the files relative to the mission folder. */
export async function readFrameList(folder: string, name: string, host: ImportHost): Promise<FrameList> {
  const path = host.resolve(folder, name);
  const source = await host.open(path);
  const layout = await findLayout(source, [['time_s', 'file']]);
  const frames: FrameList['frames'] = [];
  const times: number[] = [];
  const warnings = await new RowReader(layout, ['time_s'], ['range_m']).readAll(source, (rows) => {
    for (const { values, cells } of rows) {
      times.push(values[0]);
      frames.push({
        file: host.resolve(folder, cells.at(layout.columns.indexOf('file'))?.trim() ?? ''),
        rangeM: values[1],
      });
    }
  });
  return { path, frames, times, warnings };
}
