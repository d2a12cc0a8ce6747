// The language server sees the tabs as files in the root folder.

export function uriOf(name: string): string {
  return `file:///${encodeURIComponent(name)}`;
}

export function nameOf(uri: string): string {
  return decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
}
