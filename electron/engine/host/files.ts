import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { ByteSource } from '../../../core/formats/byte-source';
import { InputError } from '../../../core/support/errors';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EBUSY: 'another program is using it',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the disk cannot hold a file that large',
  EIO: 'the disk reported an error',
};

/** Turns the system's refusal into a message for the user; anything else is passed on. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code ? new InputError(`Cannot ${action} ${path}: ${CAUSES[code] ?? code}.`) : error;
}

/** Holds no handle between reads, so there is nothing to close and the recording stays free to be moved. */
export async function openFile(path: string): Promise<ByteSource> {
  const fail = (error: unknown): never => {
    throw fileError('read', path, error);
  };
  const status = await stat(path).catch(fail);
  if (!status.isFile())
    throw new InputError(`Cannot read ${path}: it is ${status.isDirectory() ? 'a folder, ' : ''}not a file.`);
  return {
    name: path,
    size: status.size,
    async read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, status.size - offset)));
      // Three trips through the thread pool take far longer than the read. Waiting once still lets messages in.
      await setImmediate();
      let handle: number | undefined;
      try {
        handle = openSync(path, 'r');
        return bytes.subarray(0, readSync(handle, bytes, 0, bytes.length, offset));
      } catch (error) {
        return fail(error);
      } finally {
        if (handle !== undefined) closeSync(handle);
      }
    },
  };
}

export async function listFolder(path: string): Promise<string[] | undefined> {
  const status = await stat(path).catch(() => undefined);
  if (!status?.isDirectory()) return undefined;
  const names = await readdir(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  return names.sort();
}

export function exists(path: string): Promise<boolean> {
  return stat(path).then(
    () => true,
    () => false,
  );
}

/** Changes when the file does; undefined if it is not there. */
export function stampOf(path: string): Promise<string | undefined> {
  return stat(path).then(
    ({ size, mtimeMs }) => `${size} ${mtimeMs}`,
    () => undefined,
  );
}

/** A reader sees the old file or the new one, never half of either. */
export async function writeAtomically(path: string, content: string | Uint8Array | Uint8Array[]): Promise<void> {
  const temporary = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
  try {
    await mkdir(dirname(path), { recursive: true });
    const handle = await open(temporary, 'wx');
    try {
      for (const part of Array.isArray(content) ? content : [content]) await handle.writeFile(part);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileError('write', path, error);
  }
}

/** Makes a renaming outlast a power cut, on the systems that let a folder be opened. */
export async function syncFolder(path: string): Promise<void> {
  const handle = await open(path).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
