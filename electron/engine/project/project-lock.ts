import { randomUUID } from 'node:crypto';
import { readFileSync, rmdirSync, rmSync } from 'node:fs';
import { mkdir, readdir, realpath, rm, writeFile } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/support/errors';
import { PROJECT_FILE } from './project-file';

const LOCK_FILE = 'project.lock';
const BOOT_SLACK_S = 120;

const holderSchema = z.object({
  token: z.string(),
  pid: z.number().int().positive(),
  host: z.string(),
  bootS: z.number(),
  folder: z.string(),
});

type Holder = z.infer<typeof holderSchema>;

function bootTimeS(): number {
  return Date.now() / 1000 - uptime();
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // One that has been killed still answers until its parent has noticed.
    return process.platform !== 'linux' || !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * The right to save one project. It goes by the holder's process and not by a heartbeat, so it is free at once after a
 * crash, and is not lost while a laptop sleeps.
 */
export class ProjectLock {
  private readonly token = randomUUID();
  private readonly path: string;
  private madeFolder = false;

  private constructor(readonly folder: string) {
    this.path = join(folder, LOCK_FILE);
  }

  static async take(folder: string): Promise<ProjectLock> {
    const lock = new ProjectLock(folder);
    await lock.require();
    process.once('exit', lock.release);
    // A save that was cut off leaves its half-written copy.
    for (const name of await readdir(folder).catch(() => []))
      if (name.startsWith(`.${PROJECT_FILE}.`) && name.endsWith('.tmp'))
        await rm(join(folder, name), { force: true }).catch(() => undefined);
    return lock;
  }

  /** Before each save. A folder that cannot be written to opens without it, and the save then says why it fails. */
  async require(): Promise<void> {
    if (this.holder()?.token === this.token) return;
    this.madeFolder ||= (await mkdir(this.folder, { recursive: true }).catch(() => undefined)) !== undefined;
    const own: Holder = {
      token: this.token,
      pid: process.pid,
      host: hostname(),
      bootS: bootTimeS(),
      folder: await realpath(this.folder).catch(() => this.folder),
    };
    const write = (flag: string): Promise<boolean> =>
      writeFile(this.path, JSON.stringify(own), { flag }).then(
        () => true,
        () => false,
      );
    if (await write('wx')) return;
    const other = this.holder();
    // A lock that names another folder came along with a copy.
    if (other?.folder === own.folder) {
      if (other.host !== own.host)
        throw new InputError(
          `${this.folder} is open in a Leadline on ${other.host}. Close it there or, if none is running, delete ${this.path}.`,
        );
      if (other.pid !== own.pid && Math.abs(other.bootS - own.bootS) < BOOT_SLACK_S && isRunning(other.pid))
        throw new InputError(
          `${this.folder} is open in another Leadline (process ${other.pid}). Close it there first, so that neither overwrites the other's work.`,
        );
    }
    await write('w');
  }

  readonly release = (): void => {
    process.off('exit', this.release);
    try {
      if (this.holder()?.token === this.token) rmSync(this.path);
      // It fails unless the folder is empty, as after a first run that came to nothing.
      if (this.madeFolder) rmdirSync(this.folder);
    } catch {
      // A lock that is left behind is seen to be stale.
    }
  };

  private holder(): Holder | undefined {
    try {
      return holderSchema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return undefined;
    }
  }
}
