/** A new book goes to other players, which may follow any link. Schemes but these could run a program or read a file. */
export function isSafeUrl(url: string): boolean {
  return /^(https?:\/\/|mailto:)\S/i.test(url);
}

/** The attributes of an element of a formula, less its event handlers and any link that is not safe. */
export function withoutScripts(attributes: Readonly<Record<string, string>>): Record<string, string> {
  const isSafe = ([name, value]: [string, string]): boolean =>
    /(^|:)(href|src)$/i.test(name) ? isSafeUrl(value) : !/^on/i.test(name);
  return Object.fromEntries(Object.entries(attributes).filter(isSafe));
}
