// Keeps work across reloads. The page works on where the browser refuses to store anything.

const PREFIX = "quadsmith/1/";

/** What all tabs share and what outlasts them, or with "sessionStorage" what is this tab's own. */
export function recall(key, store = "localStorage") {
  try {
    return JSON.parse(window[store].getItem(PREFIX + key));
  } catch {
    return null;
  }
}

/** Says whether the value was stored. */
export function remember(key, value, store = "localStorage") {
  try {
    window[store].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
