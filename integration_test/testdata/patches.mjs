// Usage: node patches.mjs < jobs.json
//
// Each job names two releases, and an RDF Patch or a SPARQL update between them.
// Oxigraph loads the first, applies the changes, and must then hold the second.
// Prints one line for each fault.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { execFileSync } from "node:child_process";
import { Store } from "oxigraph";

const mediaTypes = {
  turtle: "text/turtle", trig: "application/trig", ntriples: "application/n-triples", nquads: "application/n-quads",
  rdfxml: "application/rdf+xml", jsonld: "application/ld+json",
};

function read(path) {
  if (path.endsWith(".zst")) return execFileSync("zstd", ["-dc", path]).toString();
  return (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
}

function load(release) {
  const manifest = JSON.parse(read(`${release}/manifest.json`));
  const store = new Store();
  for (const file of manifest.files.filter((file) => "rows" in file)) {
    store.load(read(`${release}/${file.path}`), { format: mediaTypes[manifest.format] });
  }
  return store;
}

// A row that changes nothing is a fault too: the patch is to be exact.
function applyPatch(store, text, fault) {
  for (const row of text.split("\n").filter((row) => /^[AD] /.test(row))) {
    const one = new Store();
    one.load(row.slice(2), { format: mediaTypes.nquads });
    const [quad] = one.match();
    if (store.has(quad) !== (row[0] === "D")) fault(`changes nothing: ${row}`);
    if (row[0] === "D") store.delete(quad);
    else store.add(quad);
  }
}

for (const job of JSON.parse(readFileSync(0, "utf8"))) {
  const fault = (text) => console.log(`${job.Name}: ${text}`);
  const store = load(job.Before), wanted = load(job.After);
  if (job.Patch) applyPatch(store, read(job.Patch), fault);
  else store.update(job.Update);
  for (const quad of store.match()) if (!wanted.has(quad)) fault(`left over: ${quad}`);
  for (const quad of wanted.match()) if (!store.has(quad)) fault(`missing: ${quad}`);
}
