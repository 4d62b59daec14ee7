// The generated code holds each protobuf file's descriptor in base64, which hides its repeats from gzip. This writes
// the bytes themselves in the built files, and has them encoded when they are loaded.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function unpackDescriptors(folder) {
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('_pb.js'))) {
    const path = join(folder, name);
    const unpacked = (_, base64) => `fileDesc(btoa(${JSON.stringify(atob(base64))})`;
    writeFileSync(path, readFileSync(path, 'utf8').replace(/fileDesc\("([\w+/=]+)"/, unpacked));
  }
}
