/** Talks to a host that the test started: over HTTP with the token in its address, or through a shell's own `fetch`. */
export function apiClient(address, fetch = globalThis.fetch) {
  function request(path, init) {
    const url = new URL(`/api/${path}`, address);
    url.searchParams.set('token', new URL(address).searchParams.get('token'));
    return fetch(new Request(url, init));
  }

  async function bodyOf(response) {
    const body = await response.json();
    if (!response.ok) throw new Error(body.error);
    return body;
  }

  async function send(method, path, json = {}) {
    return bodyOf(
      await request(path, {
        method,
        body: JSON.stringify(json),
        headers: { 'Content-Type': 'application/json' },
      }),
    );
  }

  /** The project's first event that passes `wanted`. */
  async function until(handle, wanted) {
    let unfinished = '';
    for await (const text of (await request(`projects/${handle}/events`)).body.pipeThrough(
      new TextDecoderStream(),
    )) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop();
      const event = lines.map((line) => JSON.parse(line)).find(wanted);
      if (event) return event;
    }
    throw new Error('The stream of events ended');
  }

  const post = (path, json) => send('POST', path, json);
  const upload = async (name, body) =>
    bodyOf(await request(`files/upload?name=${name}`, { method: 'POST', body }));
  const state = async (handle) => (await until(handle, (event) => event.state)).state;
  const pick = async (purpose, path) =>
    (await post('files/pick', { purpose, folder: '.', name: path })).file.ticket;

  return {
    request,
    post,
    until,
    state,
    upload,
    delete: (path) => send('DELETE', path),
    get: async (path) => bodyOf(await request(path)),
    patch: (path, json) => send('PATCH', path, json),
    /** Gives the state once no analysis is running. */
    settled: async (handle) =>
      (await until(handle, (event) => event.state?.analyses.every(({ status }) => status !== 'running')))
        .state,
    open: async (path) => (await post('projects/open', { ticket: await pick('open', path) })).handle,
    saveAs: async (handle, path) => post(`projects/${handle}/save-as`, { ticket: await pick('save', path) }),
    async importText(handle, name, text) {
      const { ticket } = await upload(name, text);
      return post(`projects/${handle}/datasets`, { ticket, settings: {} });
    },
  };
}
