// What the browser keeps for this daemon: the user's name and the token.

/** Daemons behind one proxy share an origin, so a key includes the path. @param {string} name */
const keyOf = (name) => `axislife ${name} ${location.pathname}`;

/** Stands in where the browser forbids storage. @type {Map<string, string>} */
const inMemory = new Map();

/** @param {"name" | "token"} name */
export function recall(name) {
  try {
    return sessionStorage.getItem(keyOf(name)) ?? localStorage.getItem(keyOf(name)) ?? "";
  } catch {
    return inMemory.get(name) ?? "";
  }
}

/**
 * @param {"name" | "token"} name
 * @param {string} value empty to forget it
 * @param {boolean} lasting whether it outlives the tab
 */
export function remember(name, value, lasting) {
  inMemory.set(name, value);
  try {
    sessionStorage.removeItem(keyOf(name));
    localStorage.removeItem(keyOf(name));
    if (value) (lasting ? localStorage : sessionStorage).setItem(keyOf(name), value);
  } catch {
    // It is in memory.
  }
}
