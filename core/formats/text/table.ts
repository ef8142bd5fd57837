import { parse } from 'csv-parse/sync';
import { InputError } from '../../support/errors';
import { ignoreProgress, type Progress } from '../../support/progress';
import { counted, quoted } from '../../support/wording';
import type { ByteSource } from '../byte-source';
import { type Line, type TextBlock, textBlocks, wrongFile } from './lines';
import { parseNumber, parseTime } from './values';

export interface TableLayout {
  delimiter: string;
  /** In lower case with underscores, so "Time (s)" is time_s. */
  columns: string[];
  headerLine: number;
}

const DELIMITERS = [',', ';', '\t', '|', ' '];
const TIME_COLUMN = 'time_s';
/** More unreadable rows than this is not a damaged line or a footer, but a file that we misunderstand. */
const TOLERATED_BAD_SHARE = 0.02;
const TOLERATED_BAD_ROWS = 2;

/** Finds the header, below any title rows, that holds one of the sets of columns, under these names or their `otherNames`. */
export async function findLayout(
  source: ByteSource,
  alternatives: readonly (readonly string[])[],
  otherNames: Record<string, readonly string[]> = {},
): Promise<TableLayout> {
  const needed = `It needs the columns ${alternatives.map((names) => names.join(', ')).join('; or ')}.`;
  const first = await textBlocks(source)
    .next()
    .catch(() => undefined);
  const lines = first && !first.done ? first.value.lines.slice(0, 50) : [];
  const layouts = lines.flatMap(({ text, number }) =>
    DELIMITERS.map((delimiter) => ({
      delimiter,
      columns: renamed(splitCells(text, delimiter).map(columnName), otherNames),
      headerLine: number,
    })),
  );
  const found = layouts.find(({ columns }) =>
    alternatives.some((names) => names.every((name) => columns.includes(name))),
  );
  if (!found) {
    const near = layouts.find(({ columns }) => alternatives.flat().some((name) => columns.includes(name)));
    if (!near) throw await wrongFile(source, needed);
    throw new InputError(`${source.name} has the columns ${near.columns.join(', ')}. ${needed}`);
  }
  const repeated = alternatives.flat().find((name) => found.columns.indexOf(name) !== found.columns.lastIndexOf(name));
  if (repeated) throw new InputError(`${source.name} has two columns named ${repeated}. Remove or rename one.`);
  return found;
}

function renamed(columns: string[], otherNames: Record<string, readonly string[]>): string[] {
  for (const [name, others] of Object.entries(otherNames)) {
    const given = [name, ...others].find((other) => columns.includes(other));
    if (given) columns[columns.indexOf(given)] = name;
  }
  return columns;
}

function columnName(cell: string): string {
  return cell
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '');
}

function splitCells(text: string, delimiter: string): string[] {
  if (delimiter === ' ') return text.trim().split(/\s+/);
  if (!text.includes('"')) return text.split(delimiter);
  try {
    return parse(text, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    return text.split(delimiter);
  }
}

export interface Row {
  /** The wanted columns, in order; NaN where a value or its column is missing. */
  values: number[];
  cells: string[];
}

/** Reads the numbers in some columns, and keeps count of the rows that it had to leave out. */
export class RowReader {
  private readonly wanted: string[];
  private readonly positions: number[];
  private goodRows = 0;
  private badRows = 0;
  private firstProblem = '';

  constructor(
    private readonly layout: TableLayout,
    private readonly required: readonly string[],
    optional: readonly string[] = [],
  ) {
    this.wanted = [...required, ...optional];
    this.positions = this.wanted.map((name) => layout.columns.indexOf(name));
  }

  rows(lines: readonly Line[]): Row[] {
    const rows: Row[] = [];
    for (const { text, number } of lines) {
      if (number <= this.layout.headerLine || /^[\s,;|"]*$|^\s*#/.test(text)) continue;
      const cells = splitCells(text, this.layout.delimiter);
      const values = this.valuesOf(cells);
      if (typeof values !== 'string') rows.push({ values, cells });
      else if (!cells.some((cell) => columnName(cell) === TIME_COLUMN)) {
        this.badRows++;
        this.firstProblem ||= `line ${number}: ${values}`;
      }
    }
    this.goodRows += rows.length;
    return rows;
  }

  /** Goes through the whole table, and returns a warning if rows were left out. */
  async readAll(
    source: ByteSource,
    visit: (rows: Row[], block: TextBlock) => void,
    progress: Progress = ignoreProgress,
  ): Promise<string[]> {
    for await (const { block, lines } of textBlocks(source)) {
      visit(this.rows(lines), block);
      progress((block.offset + block.length) / source.size);
    }
    const unreadable = `${source.name}: ${counted(this.badRows, 'row')} could not be read, the first on ${this.firstProblem}.`;
    if (this.badRows > Math.max(TOLERATED_BAD_ROWS, TOLERATED_BAD_SHARE * this.goodRows))
      throw new InputError(unreadable);
    if (this.goodRows === 0)
      throw new InputError(this.badRows > 0 ? unreadable : `${source.name} has a header but no rows.`);
    return this.badRows > 0 ? [`${unreadable} The rest was used.`] : [];
  }

  /** The row's values, or what is wrong with it. */
  private valuesOf(cells: readonly string[]): number[] | string {
    const expected = this.layout.columns.length;
    if (cells.length > expected && cells.slice(expected).some((cell) => cell.trim() !== '')) {
      return `it has ${cells.length} values under ${expected} headings (decimal commas need semicolons between the columns)`;
    }
    const values: number[] = [];
    for (const [at, position] of this.positions.entries()) {
      const name = this.wanted[at];
      if (position >= cells.length && at < this.required.length) return `it ends before ${name}`;
      const value =
        position < 0 || position >= cells.length
          ? NaN
          : (name === TIME_COLUMN ? parseTime : parseNumber)(cells[position]);
      if (name === TIME_COLUMN && (value === undefined || Number.isNaN(value))) {
        return `${name} is ${quoted(cells[position])}, which is neither seconds nor a time such as 2024-05-31T14:03:20Z`;
      }
      if (value === undefined) return `${name} is ${quoted(cells[position])}, which is not a number`;
      values.push(value);
    }
    return values;
  }
}
