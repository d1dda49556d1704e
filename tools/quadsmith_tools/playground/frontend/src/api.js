// The server's JSON API. A failure is an Error whose message is fit to show.

async function request(path, options) {
  let response;
  try {
    response = await fetch(`api/${path}`, options);
  } catch {
    throw new Error("The playground's server does not answer. Is tk playground still running?");
  }
  if (response.ok) return response.json();
  const { error } = await response.json().catch(() => ({}));
  throw new Error(error ?? `The server answered: ${response.statusText}.`);
}

export const get = (path) => request(path);

export function post(path, body, options) {
  const headers = { "Content-Type": "application/json" };
  return request(path, { method: "POST", headers, body: JSON.stringify(body), ...options });
}

/** The text of a file, decoded as `tk run` would decode it. */
export async function decode(file) {
  return (await request("decode", { method: "POST", body: file })).text;
}
