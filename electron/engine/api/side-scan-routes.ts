import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { z } from 'zod';
import { MOSAIC_PLANES, readTile } from '../pictures/mosaic-store';
import type { Session } from '../session';
import { asking, binary, index, parsedBy } from './wire';

const MOST_PINGS = 1024;

/** Pictures for the Side-scan workspace. Its edits are saved through PATCH /project. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the typed client is inferred from the routes
export function sideScanRoutes(session: Session) {
  return new Hono()
    .post(
      '/waterfall',
      validator(
        'json',
        parsedBy(asking.extend({ first: index, count: index.max(MOST_PINGS), corrected: z.boolean() })),
      ),
      async (c) => binary(await session.ask('waterfall', c.req.valid('json'))),
    )
    .post(
      '/tile',
      validator(
        'json',
        parsedBy(
          asking.extend({ key: z.string(), plane: z.enum(MOSAIC_PLANES), level: index, column: index, row: index }),
        ),
      ),
      async (c) => {
        const { vehicle, key, plane, level, column, row } = c.req.valid('json');
        // The page may still be showing the mosaic from before an edit.
        const mosaic = session.map(vehicle).sideScan?.mosaic;
        const tile =
          typeof mosaic === 'object' && mosaic.key === key ? await readTile(mosaic, level, column, row) : undefined;
        return binary({ pixels: tile?.[plane] });
      },
    );
}
