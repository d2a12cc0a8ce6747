// What `build/page.ts` fills in.

declare const WORKER_SCRIPT: string;
declare const TUTORIAL: string;
/** The first file of each is its program. */
declare const SAMPLES: { title: string; files: { name: string; text: string }[] }[];
