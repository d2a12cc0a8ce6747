// A project in a link's fragment, which a browser sends to no server.
import { pack, unpack } from "../bytes.ts";
import { MAX_BYTES, type Project, parse, serialize } from "./project.ts";

const PREFIX = "#files=";

export async function fragmentOf(project: Project): Promise<string> {
  const packed = await pack(serialize({ ...project, changed: undefined }));
  return PREFIX + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws if the fragment is meant as a project, and is damaged. */
export async function projectIn(fragment: string): Promise<Project | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const packed = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  return { ...parse(await new Response(unpack(packed, MAX_BYTES)).text()), changed: undefined };
}
