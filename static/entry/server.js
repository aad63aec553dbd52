// Who is signed in, and requests to the sync endpoint.

export const page = document.getElementById("unsent").dataset;

const PATIENCE_MS = 45000;

/** `cause` is "offline", "sign-in", "forbidden" or "server". */
export class NotSent extends Error {}

// Read at the moment of use, because signing in replaces it.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

function causeOf(status) {
  if (status === 401) return "sign-in";
  if (status === 403 || status === 404) return "forbidden";
  return [502, 503].includes(status) ? "offline" : "server";
}

async function request(season, query, options, expected) {
  let response, body;
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
  try {
    response = await fetch(page.syncUrl.replace("/0/", `/${season}/`) + query, {
      ...options,
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken(), "X-Entries-Of": page.owner },
      cache: "no-store",
      redirect: "error",
      signal: giveUp.signal,
    });
    body = response.ok ? await response.json() : null;
  } catch {
    throw new NotSent("The server could not be reached.", { cause: "offline" });
  } finally {
    clearTimeout(timer);
  }
  // Something else may have answered, such as a lodge's Wi-Fi portal.
  if (!body?.[expected]) throw new NotSent(`The server answered ${response.status}.`, { cause: causeOf(response.status) });
  return body;
}

export async function post(season, entries) {
  return (await request(season, "", { method: "POST", body: JSON.stringify({ entries }) }, "outcomes")).outcomes;
}

export function pull(season, cursor, days) {
  return request(season, `?${new URLSearchParams([["cursor", cursor], ...days.map((day) => ["day", day])])}`, {}, "cursor");
}
