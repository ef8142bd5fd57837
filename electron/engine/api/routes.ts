import { Encoder } from 'cbor-x';
import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { stream } from 'hono/streaming';
import { z } from 'zod';
import { checked } from '../../../core/formats/text/json';
import { describeSettings } from '../../../core/settings/form';
import { overridesSchema } from '../../../core/settings/overrides';
import { SITE_KINDS } from '../../../core/simulation/harbour/sites';
import samples from '../../../resources/samples.json';
import { VERSION } from '../build-info';
import { exists } from '../host/files';
import { EXPORT_KINDS, type ExportDescription, EXPORTS, NOT_GEOREFERENCED } from '../operations/export-catalogue';
import { recentProjects } from '../project/recents';
import { correctionsSchema, truthSchema } from '../project/project-file';
import type { Session } from '../session';
import { listForPicker } from './folder-listing';

const processRequest = z.object({
  settings: overridesSchema,
  vehicles: z.array(z.object({ corrections: correctionsSchema, truth: truthSchema.optional() })).optional(),
});
const path = z.string().min(1);
const index = z.coerce.number().int().nonnegative();
const exportRequest = z.object({
  what: z.enum(EXPORT_KINDS),
  to: path,
  vehicle: z.string().optional(),
  overwrite: z.boolean().default(false),
});

const cbor = new Encoder({ useRecords: false });

/** A bad request fails as any bad input does, with one message. */
function parsedBy<T>(schema: z.ZodType<T>): (value: unknown) => T {
  return (value) => checked(schema, value, 'The request');
}

/** Typed arrays travel as they are. */
function binary(value: unknown): Response {
  return new Response(new Uint8Array(cbor.encode(value)), { headers: { 'Content-Type': 'application/cbor' } });
}

/** A request that starts a job answers at once; GET /job follows it. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the typed client is inferred from the routes
export function apiRoutes(session: Session) {
  return new Hono()
    .get('/app', async (c) =>
      c.json({
        version: VERSION,
        workingFolder: process.cwd(),
        recents: await recentProjects(),
        samples: SITE_KINDS.map((id) => ({ id, ...samples[id] })),
        settings: describeSettings(),
        exports: EXPORT_KINDS.map((what) => ({ what, ...(EXPORTS[what] as ExportDescription) })),
        notGeoreferenced: NOT_GEOREFERENCED,
      }),
    )
    .get('/folder', validator('query', parsedBy(z.object({ path: path.optional() }))), async (c) =>
      c.json({ listing: (await listForPicker(c.req.valid('query').path)) ?? null }),
    )
    .get('/job', (c) => {
      c.header('Content-Type', 'application/x-ndjson');
      return stream(c, async (lines) => {
        for await (const status of session.jobs.follow()) await lines.writeln(JSON.stringify(status));
      });
    })
    .delete('/job', (c) => {
      session.jobs.cancel();
      return c.body(null, 202);
    })
    .post('/open', validator('json', parsedBy(z.object({ paths: z.array(path).min(1) }))), (c) => {
      session.open(c.req.valid('json').paths);
      return c.body(null, 202);
    })
    .post('/sample', validator('json', parsedBy(z.object({ id: z.enum(SITE_KINDS) }))), (c) => {
      session.openSample(c.req.valid('json').id);
      return c.body(null, 202);
    })
    .get('/project', (c) => c.json({ project: session.view ?? null }))
    .delete('/project', async (c) => {
      await session.close();
      return c.body(null, 204);
    })
    .post('/project/process', validator('json', parsedBy(processRequest)), (c) => {
      const { settings, vehicles } = c.req.valid('json');
      session.process(settings, vehicles);
      return c.body(null, 202);
    })
    .post('/project/export', validator('json', parsedBy(exportRequest)), async (c) => {
      const { overwrite, ...request } = c.req.valid('json');
      const taken = !overwrite && (await exists(request.to));
      if (!taken) session.export(request);
      return c.json({ started: !taken });
    })
    .get('/project/vehicles/:vehicle/map', validator('param', parsedBy(z.object({ vehicle: index }))), (c) =>
      binary(session.map(c.req.valid('param').vehicle)),
    )
    .get(
      '/project/vehicles/:vehicle/frames/:frame',
      validator('param', parsedBy(z.object({ vehicle: index, frame: index }))),
      async (c) => {
        const { vehicle, frame } = c.req.valid('param');
        return binary(await session.frame('frame', vehicle, frame));
      },
    )
    .get('/project/vehicles/:vehicle/solid', validator('param', parsedBy(z.object({ vehicle: index }))), (c) =>
      binary(session.solid(c.req.valid('param').vehicle)),
    )
    .get(
      '/project/vehicles/:vehicle/pairs/:frame',
      validator('param', parsedBy(z.object({ vehicle: index, frame: index }))),
      async (c) => {
        const { vehicle, frame } = c.req.valid('param');
        return binary(await session.frame('pair', vehicle, frame));
      },
    );
}
