import { timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import type { Engine } from '../engine/api/engine';

/**
 * Admits only the browser that was given the token. The Host check stops DNS rebinding, and the Origin check stops
 * other pages on this machine, whose requests would carry the cookie since cookies do not tell ports apart.
 */
export function guarded(engine: Engine, token: string, port: () => number): Engine {
  const isToken = (given: string | null | undefined): boolean => {
    const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)];
    return a.length === b.length && timingSafeEqual(a, b);
  };
  const refuse = (status: number, text: string): Response => new Response(`${text}\n`, { status });

  return async (request) => {
    const { headers } = request;
    const host = headers.get('host');
    if (host !== `127.0.0.1:${port()}` && host !== `localhost:${port()}`)
      return refuse(403, 'Leadline answers only as 127.0.0.1.');
    if ((headers.get('origin') ?? `http://${host}`) !== `http://${host}`)
      return refuse(403, 'Leadline answers only its own page.');

    const cookie = `leadline-${port()}`;
    const url = new URL(request.url);
    const inAddress = isToken(url.searchParams.get('token'));
    const inHeader = isToken(headers.get('authorization')?.replace(/^Bearer /, ''));
    if (!inAddress && !inHeader && !isToken(parse(headers.get('cookie') ?? '')[cookie])) {
      return refuse(401, 'Open the full address that "leadline serve" printed, with its token.');
    }
    const response = await engine(request);
    if (inAddress)
      response.headers.append(
        'Set-Cookie',
        serialize(cookie, token, { httpOnly: true, sameSite: 'Strict', path: '/' }),
      );
    return response;
  };
}
