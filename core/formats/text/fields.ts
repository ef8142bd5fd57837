import type { ByteSource } from '../byte-source';
import { textBlocks } from './lines';

/** The lines of a file of space-separated fields, without comments and blank lines. */
export async function* fieldLines(source: ByteSource): AsyncGenerator<{ fields: string[]; number: number }[]> {
  for await (const { lines } of textBlocks(source)) {
    yield lines.flatMap(({ text, number }) => {
      const content = text.replace(/#.*|"/g, '').trim();
      // Beside another separator, a comma between digits is a decimal comma.
      const separator = /[^,][\s;]+[^,\s]/.test(content) ? /,?[\s;]+/ : /\s*,\s*/;
      const fields = content.split(separator).filter(Boolean);
      return fields.length > 0 ? [{ fields, number }] : [];
    });
  }
}
