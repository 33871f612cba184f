import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * A server on loopback, closed when the test ends. A route is a body, or a function that answers.
 * Any other path goes to `otherwise`, which says 404.
 */
export async function serve(routes, otherwise: any = status(404)) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    const route = routes[request.url!] ?? otherwise;
    if (typeof route === 'function') route(response, request);
    else response.end(route);
  });
  await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${(server.address() as any).port}`, requests };
}

export const status = (code) => (response) => response.writeHead(code).end();
export const redirect = (location) => (response) => response.writeHead(302, { location }).end();

/** Routes that answer only once all of them have been asked for, as serial requests never are. */
export function together(bodies) {
  const waiting: (() => void)[] = [];
  const entries = Object.entries(bodies);
  return Object.fromEntries(
    entries.map(([path, body]) => [
      path,
      (response) => {
        waiting.push(() => response.end(body));
        if (waiting.length === entries.length) for (const answer of waiting) answer();
      },
    ]),
  );
}
