/** Talks to a host that the test started, with the token from its address. */
export function apiClient(address) {
  const urlOf = (path) => {
    const url = new URL(`/api/${path}`, address);
    url.searchParams.set('token', new URL(address).searchParams.get('token'));
    return url;
  };

  async function send(method, path, json = {}) {
    const response = await fetch(urlOf(path), {
      method,
      body: JSON.stringify(json),
      headers: { 'Content-Type': 'application/json' },
    });
    const body = await response.json();
    if (!response.ok) throw new Error(body.error);
    return body;
  }

  /** The project's first event that passes `wanted`. */
  async function until(handle, wanted) {
    let unfinished = '';
    for await (const text of (await fetch(urlOf(`projects/${handle}/events`))).body.pipeThrough(
      new TextDecoderStream(),
    )) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop();
      const event = lines.map((line) => JSON.parse(line)).find(wanted);
      if (event) return event;
    }
    throw new Error('The stream of events ended');
  }

  return {
    post: (path, json) => send('POST', path, json),
    patch: (path, json) => send('PATCH', path, json),
    until,
    state: async (handle) => (await until(handle, ({ state }) => state)).state,
  };
}
